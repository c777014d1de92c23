using System.Text.Json.Serialization;

namespace ChangeDetection.Activity;

/// <summary>A Gaussian prior on one quantity.</summary>
internal readonly record struct ScalarGaussian(
    double Mean, [property: JsonPropertyName("spread")] double StandardDeviation)
{
    /// <summary>The same, but at least so wide: training footage can be more regular than life.</summary>
    public ScalarGaussian WithMinDeviation(double least) =>
        this with { StandardDeviation = Math.Max(Math.Max(StandardDeviation, least), double.Epsilon) };

    /// <summary>How many standard deviations a value is above the mean.</summary>
    public double ZScore(double value) => (value - Mean) / StandardDeviation;
}
