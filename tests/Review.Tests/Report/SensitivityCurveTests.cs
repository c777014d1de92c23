using ChangeDetection.Activity.Alarms;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Review.Tests.Report;

public class SensitivityCurveTests
{
    [Theory]
    [InlineData(1, 864_000)]
    [InlineData(0.37, 20_000)]
    public void Every_step_counts_what_a_new_run_on_the_unrounded_scores_would(double used, int frames)
    {
        var (random, level) = (new Random(1), 0.0);
        var clips = Enumerable.Range(0, 4).Select(_ => Enumerable.Range(0, frames / 4)
            .Select(_ => 0.25 * Math.Exp(level = (0.98 * level) + (0.35 * (random.NextDouble() - 0.5))) / used)
            .ToArray()).ToArray();
        var curve = new SensitivityCurve(used);
        Array.ForEach(clips, clip => curve.Add(clip.Select(score => Math.Round(score * used, 5))));

        var steps = curve.Steps();

        Assert.InRange(steps.Count, 60, 80);
        Assert.Equal(0, steps[^1].Events);
        Assert.Contains(steps, step => step.Sensitivity == used && step.Events > 0);
        Assert.Equal(steps.OrderByDescending(step => step.Sensitivity), steps);
        Assert.All(steps, step => Assert.Equal(clips.Sum(clip => Events(clip, step.Sensitivity)), step.Events));
    }

    [Fact]
    public void A_sensitivity_that_rounding_leaves_in_doubt_is_not_offered()
    {
        var curve = new SensitivityCurve(1);
        curve.Add([0, 0.5, 0]);

        var nearest = curve.Steps().MinBy(step => Math.Abs(step.Sensitivity - 2));

        Assert.Equal(new SensitivityCurve.Step(2.0002, 1), nearest);
    }

    private static int Events(double[] scores, double sensitivity)
    {
        var (latch, events, wasOn) = (new AlarmLatch(), 0, false);
        foreach (var score in scores)
        {
            var isOn = latch.Update(Math.Round(score * sensitivity, 5));
            events += isOn && !wasOn ? 1 : 0;
            wasOn = isOn;
        }

        return events;
    }
}
