namespace ChangeDetection.Activity.Calibration;

/// <summary>
/// A generalised Pareto distribution of the excesses of peaks over a floor (Davison and Smith 1990):
/// P(excess > x) = (1 + ξ x / σ) ^ (−1 / ξ), which is exponential at ξ = 0 and heavier above.
/// </summary>
/// <param name="Scale">σ.</param>
/// <param name="Shape">ξ.</param>
internal readonly record struct ParetoTail(double Scale, double Shape)
{
    /// <summary>Beyond this the variance is infinite.</summary>
    public const double MaxShape = 0.5;

    private const double ShapeStep = 0.02;

    /// <summary>
    /// The most probable tail under a Laplace prior on its shape. The prior that keeps a tail exponential against
    /// weak evidence would also shrink a shape that the data does show, so such a one is fitted again under a weaker.
    /// </summary>
    public static ParetoTail Fit(IReadOnlyList<(double Excess, double Weight)> peaks, CalibrationSettings settings)
    {
        var first = (int)Math.Round(settings.MinShape / ShapeStep);
        var tails = Enumerable.Range(first, (int)Math.Round(MaxShape / ShapeStep) - first + 1)
            .Select(step => WithBestScale(peaks, step * ShapeStep))
            .ToList();
        var chosen = tails.MaxBy(tail => tail.LogPosterior(peaks, settings.ShapePenalty));
        return chosen.Shape == 0 ? chosen : tails.MaxBy(tail => tail.LogPosterior(peaks, settings.RefitPenalty));
    }

    /// <summary>The cumulative hazard: minus the logarithm of the chance of a greater excess.</summary>
    public double Hazard(double excess) =>
        Shape == 0 ? excess / Scale : Math.Log(Math.Max(0, 1 + (Shape * excess / Scale))) / Shape;

    /// <summary>The excess that has a given cumulative hazard.</summary>
    public double ExcessAt(double hazard) => Scale * (Shape == 0 ? hazard : (Math.Exp(Shape * hazard) - 1) / Shape);

    /// <summary>Up to a constant, with a flat prior on the logarithm of the scale.</summary>
    public double LogPosterior(IReadOnlyList<(double Excess, double Weight)> peaks, double shapePenalty)
    {
        var sum = -shapePenalty * Math.Abs(Shape);
        foreach (var (excess, weight) in peaks)
        {
            sum -= weight * (Math.Log(Scale) + ((1 + Shape) * Hazard(excess)));
        }

        return sum;
    }

    // The likelihood equation is σ = (1 + ξ) mean(x / (1 + ξ x / σ)), which converges from the mean excess.
    private static ParetoTail WithBestScale(IReadOnlyList<(double Excess, double Weight)> peaks, double shape)
    {
        const double LeastScale = 1e-9;
        var total = peaks.Sum(peak => peak.Weight);
        var scale = double.PositiveInfinity;
        for (var round = 0; round < 20; round++)
        {
            var sum = peaks.Sum(peak => peak.Weight * peak.Excess / Math.Max(0.1, 1 + (shape * peak.Excess / scale)));
            scale = Math.Max(LeastScale, (1 + shape) * sum / total);
        }

        return new ParetoTail(scale, shape);
    }
}
