using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Detection;

namespace ChangeDetection.Pipeline.Tests.Training;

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
        Assert.Equal(500..1500, Assert.Single(brief.SetAside));
        Assert.Empty(lasting.SetAside);
    }

    [Fact]
    public void A_statistic_that_never_stirred_gets_its_least_threshold() =>
        Assert.Equal(2.5, TailFit.Fit(new float[1000], alarms: 0.01, least: 2.5).Level);

    // The size of a normal quantity that changes over about ten frames.
    private static float[] Wander(RandomSource random, int frames)
    {
        var value = 0.0;
        return [.. Enumerable.Range(0, frames)
            .Select(_ => (float)Math.Abs(value = (0.9 * value) + (0.436 * random.NextNormal())))];
    }
}
