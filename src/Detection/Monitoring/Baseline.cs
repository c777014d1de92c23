namespace ChangeDetection.Detection;

/// <summary>The means of Estat, OL and TE at each step of simulated normal runs.</summary>
internal sealed class Baseline
{
    // For normal noise, capping this share of the values lowers OL's mean by under 0.01 nats.
    private const double CappedShare = 0.005;

    private readonly Means[] _steps;
    private readonly Means _afterwards;

    /// <param name="runs">Results of equal length from detectors that had no baseline.</param>
    public Baseline(IReadOnlyList<StepResult[]> runs)
    {
        _steps = [.. Enumerable.Range(0, runs[0].Length).Select(t => Average(runs.Select(run => run[t])))];
        _afterwards = Average(runs.SelectMany(run => run.Skip(run.Length * 3 / 4)));
    }

    /// <summary>The means at a step. Beyond the simulated steps, those of their last quarter stand in.</summary>
    /// <param name="step">The step, from 1.</param>
    /// <param name="sinceOrigin">The steps since the prior last started, on which Estat depends.</param>
    public Means At(long step, long sinceOrigin) => At(step) with { Estat = At(sinceOrigin).Estat };

    private static Means Average(IEnumerable<StepResult> results)
    {
        // The rare run in which the filter loses track has a huge or infinite OL, which would swamp the mean.
        var ols = results.Select(step => step.Observation.Ol).Where(double.IsFinite).DefaultIfEmpty().Order().ToList();
        var ceiling = ols[^(1 + (int)(CappedShare * ols.Count))];
        return new Means(
            results.Average(result => result[Statistic.Estat]),
            ols.Average(ol => Math.Min(ol, ceiling)),
            results.Average(result => result.Observation.TrackingError));
    }

    private Means At(long step) => step <= _steps.Length ? _steps[step - 1] : _afterwards;

    public readonly record struct Means(double Estat, double Ol, double TrackingError);
}
