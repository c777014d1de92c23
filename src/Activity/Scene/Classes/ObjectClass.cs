using ChangeDetection.Detection;

namespace ChangeDetection.Activity.Scene;

/// <summary>A Gaussian on the log width and log height of one class of movers.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Covariance">Its covariance, row by row.</param>
internal sealed record ObjectClass(double[] Mean, double[] Covariance)
{
    private readonly Gaussian _density = new(Mean, Covariance);

    public double LogDensity(double logWidth, double logHeight) => _density.LogDensity([logWidth, logHeight]);

    /// <summary>The Mahalanobis distance between the two means, under the mean of the covariances.</summary>
    public double DistanceTo(ObjectClass other) => Math.Sqrt(
        new Gaussian(Mean, [.. Covariance.Zip(other.Covariance, (a, b) => (a + b) / 2)]).SquaredDistance(other.Mean));
}
