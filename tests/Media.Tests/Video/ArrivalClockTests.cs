using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Tests.Video;

public class ArrivalClockTests
{
    private const double Step = 0.04;

    [Theory]
    [InlineData(0.06, 0.06)]
    [InlineData(0.15, 0.15)]
    [InlineData(1, 1)]
    [InlineData(4, 4)]
    [InlineData(0.05, 1.5)]
    public void Frames_that_arrive_in_batches_get_even_steps_and_do_not_drift(double shortestWait, double longestWait)
    {
        var random = new Random(1);
        var (stamps, delivery) = (new List<double>(), 0.0);
        for (var frame = 0; frame < 20_000; frame++)
        {
            while (delivery < frame * Step)
            {
                delivery += double.Lerp(shortestWait, longestWait, random.NextDouble());
            }

            stamps.Add(Math.Max(delivery, stamps.LastOrDefault() + 0.001));
        }

        var times = Times(stamps);

        // Stamps are believed until the first burst. The last batch is not full, so it looks later than it was.
        var steps = Steps(times[5..^150]);
        Assert.DoesNotContain(steps.Index(), step => Math.Abs(step.Item - Step) > 0.11 * Step);
        Assert.Equal(19_000 * Step, times[19_000], 0.2);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.015)]
    public void A_stall_in_steady_footage_is_evened_out_and_a_true_gap_is_kept(double catchingUp)
    {
        var truth = Enumerable.Range(0, 900).Select(n => (n * Step) + (n >= 700 ? 60 : 0)).ToList();
        List<double> stamps =
            [.. truth[..400], .. truth[400..].Select((time, n) => Math.Max(time, 18 + (n * catchingUp)))];

        Assert.Equal(truth, Times(stamps), (a, b) => Math.Abs(a - b) < Step / 2);
    }

    [Fact]
    public void Bursts_and_gaps_together_give_the_cameras_rate()
    {
        var truth = Enumerable.Range(0, 600).Select(n => (n * Step) + (n / 100 * 300)).ToList();
        var stamps = truth.Select((_, n) => truth[(n / 10 * 10) + 9] + (n % 10 * 0.001)).ToList();

        Assert.Equal(Step, Cadence.UsualStep(stamps)!.Value, 0.001);
        Assert.Equal(truth, Times(stamps), (a, b) => Math.Abs(a - b) < Step / 2);
    }

    [Fact]
    public void Frames_stored_before_the_recording_began_keep_their_pace()
    {
        List<double> stamps = [.. Enumerable.Range(0, 600).Select(n => Math.Max(n * 1e-4, (n - 200) * Step))];

        Assert.All(Steps(Times(stamps)), step => Assert.Equal(Step, step, 0.11 * Step));
    }

    // Each pair is a step in milliseconds and how often it comes; the pattern repeats.
    [Theory]
    [InlineData(40, 300, 80, 300)]
    [InlineData(1000, 200, 33, 90)]
    [InlineData(1000, 200, 5000, 1, 33, 40)]
    [InlineData(33, 4, 67, 1)]
    [InlineData(67, 1, 133, 1)]
    [InlineData(100, 50, 300_000, 1)]
    [InlineData(4, 100, 8, 1)]
    public void A_true_variable_rate_is_left_exactly_as_it_is(params int[] pattern)
    {
        var steps = pattern.Chunk(2).SelectMany(pair => Enumerable.Repeat(pair[0] / 1000.0, pair[1])).ToList();
        List<double> stamps = [0];
        for (var frame = 0; frame < 2000; frame++)
        {
            stamps.Add(stamps[^1] + steps[frame % steps.Count]);
        }

        Assert.Equal(stamps, Times(stamps), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    private static List<double> Steps(List<double> times) => [.. times.Zip(times.Skip(1), (a, b) => b - a)];

    private static List<double> Times(List<double> stamps)
    {
        var step = Cadence.UsualStep(stamps[..300])!.Value;
        var (arrivals, clock) = (new ArrivalClock(step), new FrameClock(new VideoInfo(Decoded.Size, 1 / step)));
        var (times, end) = (new List<double>(), 0);
        for (var frame = 0; frame < stamps.Count; frame++)
        {
            while (end == frame || (end < stamps.Count && arrivals.NeedsMore(stamps[frame..end])))
            {
                end++;
            }

            times.Add(clock.Next(arrivals.Next(stamps[frame..end])));
        }

        return times;
    }
}
