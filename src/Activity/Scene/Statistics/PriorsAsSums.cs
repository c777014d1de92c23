namespace ChangeDetection.Activity.Scene;

/// <summary>
/// Works back from the priors that a model of format 1 stores to sums that give about the same, so that footage can be
/// added. The smoothing between places cannot be undone, and is thus applied twice.
/// </summary>
internal static class PriorsAsSums
{
    public static SceneStatistics Of(ScenePriors priors)
    {
        var (scale, grid) = (priors.Scale, priors.Scale.Grid);
        var byPlace = new Dictionary<string, PlaceSums>();
        var seconds = new float[grid.Columns * grid.Rows];
        var gain = SmoothingGain(grid);
        for (var heading = 0; heading < HeadingPrior.Headings; heading++)
        {
            var speed = priors.Motion.Speed[heading];
            var passes = Array.ConvertAll(priors.Motion.Traffic[heading], count => Math.Max(0, count) / gain);
            var least = SceneSettings.Default.MinSpeedShare * scale.Speed;
            float[] own =
                [.. passes.Zip(speed.Mean, (n, mean) => (float)(n * scale.PassLength / Math.Max(mean, least)))];
            byPlace[StatisticNames.Traffic(heading, 0)] = new PlaceSums(passes, [], []);
            byPlace[StatisticNames.Speed(heading, 0)] = Sums(speed, own);
            seconds = [.. seconds.Zip(own, (a, b) => a + b)];
        }

        // A quantity that never varied, such as the size of bare points, was not measured.
        var measured = priors.Priors.Where(pair => pair.Value.StandardDeviation.Max() is > 0 and < 1e14f);
        foreach (var (quantity, prior) in measured)
        {
            byPlace[StatisticNames.Of(quantity, 0)] = Sums(prior, seconds);
        }

        // About ten frames a second, with five objects in each that shows a crowd.
        var frames = (long)(2 * seconds.Sum());
        return new SceneStatistics(scale, null, byPlace, new Dictionary<string, Moments>
        {
            [StatisticNames.Divergence] = Sums(priors.Divergence, frames),
            [StatisticNames.LogSpeedRatio] = Sums(priors.LogSpeedRatio, frames),
        });
    }

    // What smoothing multiplies a total by.
    private static float SmoothingGain(PlaceGrid grid)
    {
        var one = new PlaceMoments(grid);
        one.Weights[(grid.Rows / 2 * grid.Columns) + (grid.Columns / 2)] = 1;
        return (float)one.Nearby().Weights.Sum();
    }

    private static PlaceSums Sums(PlacePrior prior, float[] weights) => new(
        weights,
        [.. weights.Zip(prior.Mean, (weight, mean) => weight * mean)],
        [.. weights.Select(
            (weight, i) => weight * MathF.Pow(float.Hypot(prior.Mean[i], prior.StandardDeviation[i]), 2))]);

    private static Moments Sums(ScalarGaussian prior, long count) => prior.StandardDeviation > 0
        ? new(count, count * prior.Mean, count * Math.Pow(double.Hypot(prior.Mean, prior.StandardDeviation), 2))
        : default;
}
