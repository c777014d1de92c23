using ChangeDetection.Detection;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// A Kalman filter for a directly observed state, whose process noise is a fixed share of its uncertainty (fading
/// memory; Sorenson and Sacks 1971). It looks equally far back for a faint object as for a clear one, and needs no
/// units: an observation's variance is 1 over its weight.
/// </summary>
internal sealed class FadingFilter(int dimension, double memory)
{
    // As good as knowing nothing, and still safe to compute with.
    private const double MinWeight = 1e-9;

    private readonly KalmanFilter _filter = new(dimension, dimension);

    public ReadOnlySpan<double> Mean => _filter.Mean;

    /// <summary>The recent weight of a frame, on average.</summary>
    public double Weight { get; private set; }

    /// <summary>The variance of each coordinate of <see cref="Mean"/>.</summary>
    public double Variance => _filter.Covariance[0];

    /// <summary>Starts as if the value had long been seen, each frame with so much weight.</summary>
    public void Start(ReadOnlySpan<double> value, double weight, double seconds)
    {
        Weight = Math.Max(weight, MinWeight);
        _filter.Reset(value, Diagonal((1 - Kept(seconds)) / Weight, stackalloc double[dimension * dimension]));
    }

    public ObservationScore Update(ReadOnlySpan<double> value, double weight, double seconds)
    {
        var kept = Kept(seconds);
        var identity = Diagonal(1, stackalloc double[dimension * dimension]);
        Span<double> noise = stackalloc double[dimension * dimension];
        weight = Math.Max(weight, MinWeight);
        Weight = double.Lerp(weight, Weight, kept);

        _filter.Predict(identity, Diagonal(Variance * ((1 / kept) - 1), noise));
        return _filter.Update(value, identity, Diagonal(1 / weight, noise));
    }

    private double Kept(double seconds) => Math.Max(1e-6, Math.Exp(-seconds / memory));

    private Span<double> Diagonal(double value, Span<double> matrix)
    {
        for (var i = 0; i < dimension; i++)
        {
            matrix[i * (dimension + 1)] = value;
        }

        return matrix;
    }
}
