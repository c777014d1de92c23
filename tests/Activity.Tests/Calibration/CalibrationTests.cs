using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Detection;

namespace ChangeDetection.Activity.Tests.Calibration;

public class CalibrationTests
{
    private const int Frames = 100_000;

    [Theory]
    [InlineData(0.5)]
    [InlineData(4)]
    [InlineData(40)]
    public void New_footage_raises_about_as_many_alarms_as_were_asked_for(double asked)
    {
        const int Repeats = 10;
        const int Longer = 8;
        Channel[] channels = [new("a", Detector.Ell, 0.1) { Share = 3 }, new("b", Detector.Ol, 0.1)];
        var random = new RandomSource(1);
        var alarms = Enumerable.Range(0, Repeats).Sum(_ =>
        {
            var thresholds =
                ThresholdSet.Of(new(channels, [Wander(random, Frames), Wander(random, Frames)]), asked).Thresholds;
            var latch = new AlarmLatch();
            var isOn = Wander(random, Longer * Frames).Zip(
                Wander(random, Longer * Frames),
                (a, b) => latch.Update(Math.Max(a / thresholds["a"], b / thresholds["b"])));
            return FrameRange.Runs([.. isOn]).Count;
        });

        Assert.InRange((double)alarms / Repeats / Longer, asked / 2, asked * 2);
    }

    [Fact]
    public void A_brief_event_in_training_is_set_aside_but_a_lasting_one_is_normal()
    {
        var values = Wander(new RandomSource(1), Frames);
        var clean = TailFit.Fit(values, alarms: 1, least: 1).Level;

        values.AsSpan(500, Frames / 100).Fill(5 * (float)clean);
        var brief = TailFit.Fit(values, alarms: 1, least: 1);
        values.AsSpan(500, Frames / 10).Fill(5 * (float)clean);
        var lasting = TailFit.Fit(values, alarms: 1, least: 1);

        Assert.Equal(clean, brief.Level, 0.05 * clean);
        Assert.Equal(500..1500, Assert.Single(brief.SetAside).Frames);
        Assert.Empty(lasting.SetAside);
    }

    [Fact]
    public void A_statistic_that_never_stirred_gets_its_least_threshold() =>
        Assert.Equal(2.5, TailFit.Fit(new float[1000], alarms: 0.01, least: 2.5).Level);

    [Fact]
    public void The_budget_counts_incidents_and_not_their_events()
    {
        // Each object flares five times, 2 s apart. The next comes a minute later.
        var random = new RandomSource(1);
        var heights = Enumerable.Range(0, 1000).Select(_ => -Math.Log(random.NextUniform())).ToList();
        var values = new float[60 * heights.Count];
        var blames = new Dictionary<int, Blame>();
        foreach (var frame in Enumerable.Range(0, values.Length).Where(frame => frame % 60 < 10 && frame % 2 == 0))
        {
            values[frame] = (float)(heights[frame / 60] * (1 - (0.01 * (frame % 60))));
            blames[frame] = new Blame(frame / 60, 0, 0, 0);
        }

        var scores = new HeldOutScores([new("a", Detector.Ell, 0.1)], [values])
        {
            Times = [.. Enumerable.Range(0, values.Length).Select(frame => (double)frame)],
            Blames = [blames],
        };

        var level = ThresholdSet.Of(scores, alarms: 20).Thresholds["a"];

        Assert.InRange(heights.Count(height => height > level), 14, 28);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void The_rate_holds_under_a_heavy_tail_too_and_its_interval_covers_it(double shape)
    {
        const int Peaks = 2000;
        var (truth, random) = (new ParetoTail(1, shape), new RandomSource(1));
        var runs = Enumerable.Range(0, 40).Select(_ =>
        {
            var values = Enumerable.Range(0, 3 * Peaks)
                .Select(i => i % 3 == 0 ? (float)truth.ExcessAt(-Math.Log(random.NextUniform())) : 0);
            var set = ThresholdSet.Of(new([new("a", Detector.Ell, 0.1)], [[.. values]]), alarms: 1);
            return (Rate: Peaks * Math.Exp(-truth.Hazard(set.Thresholds["a"])), set.Expected);
        }).ToList();

        Assert.InRange(runs.Select(run => run.Rate).Order().ElementAt(20), 0.5, 2);
        Assert.InRange(runs.Count(run => run.Rate >= run.Expected.Low && run.Rate <= run.Expected.High), 30, 40);
    }

    [Fact]
    public void Few_peaks_have_their_scale_shrunk_upwards_as_well_as_downwards()
    {
        double Scale(double step) => TailFit.Fit(
            [.. Enumerable.Range(0, 300).Select(i => i % 30 == 1 ? (float)(step * (1 + (i / 30))) : 0)],
            alarms: 1,
            least: 4).Tail.Distribution.Scale;

        // The mean excesses are 0.55 and 5.5, either side of the default scale of 1.
        Assert.InRange(Scale(0.1), 0.6, 1);
        Assert.InRange(Scale(1), 1, 5);
    }

    [Fact]
    public void A_bounded_statistic_that_often_reaches_its_ceiling_is_said_to_be_out_of_reach()
    {
        float[] values = [.. Wander(new RandomSource(1), Frames).Select(value => Math.Min(value, 2))];

        var set = ThresholdSet.Of(new([new("a", Detector.Ell, 0.1) { Ceiling = 2 }], [values]), alarms: 1);

        Assert.Equal(["a"], set.OutOfReach);
    }

    // The size of a normal quantity that changes over about ten frames.
    private static float[] Wander(RandomSource random, int frames)
    {
        var value = 0.0;
        return [.. Enumerable.Range(0, frames)
            .Select(_ => (float)Math.Abs(value = (0.9 * value) + (0.436 * random.NextNormal())))];
    }
}
