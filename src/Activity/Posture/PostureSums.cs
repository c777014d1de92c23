using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace ChangeDetection.Activity.Posture;

/// <summary>
/// Weighted sums of outlines' states, in one array so that adding arrays merges them. A state is the tangent
/// coordinates, the log scale and the rotation. After the weight come the states, the lower triangle of their outer
/// products, and then the weight and the squared length of their changes in a second.
/// </summary>
internal static class PostureSums
{
    public const int Tangents = (2 * Outline.Count) - 4;
    public const int LogScale = Tangents;
    public const int Rotation = Tangents + 1;
    public const int Dimension = Tangents + 2;
    public const int Length = 1 + Dimension + (Dimension * (Dimension + 1) / 2) + 2;

    public static void Add(Span<double> sums, ReadOnlySpan<double> state, double weight)
    {
        sums[0] += weight;
        var next = 1 + Dimension;
        for (var i = 0; i < Dimension; i++)
        {
            sums[1 + i] += weight * state[i];
            for (var j = 0; j <= i; j++)
            {
                sums[next++] += weight * state[i] * state[j];
            }
        }
    }

    public static void AddChange(Span<double> sums, ReadOnlySpan<double> change, double seconds)
    {
        sums[^2] += seconds;
        sums[^1] += TensorPrimitives.SumOfSquares(change);
    }

    /// <summary>The variance that the state gains in a second, summed over its coordinates.</summary>
    public static double Diffusion(ReadOnlySpan<double> sums) => sums[^1] / Math.Max(sums[^2], double.Epsilon);

    /// <summary>The sums with so much weight added from the distribution of other sums.</summary>
    public static double[] ShrunkTowards(double[] sums, double[] prior, double weight) =>
        [.. sums.Zip(prior, (own, lent) => own + (lent * weight / prior[0]))];

    public static (Vector<double> Mean, Matrix<double> Covariance) Moments(double[] sums)
    {
        var mean = Vector<double>.Build.Dense(Dimension, i => sums[1 + i] / sums[0]);
        var covariance = Matrix<double>.Build.Dense(Dimension, Dimension, (i, j) =>
            (sums[1 + Dimension + (Math.Max(i, j) * (Math.Max(i, j) + 1) / 2) + Math.Min(i, j)] / sums[0])
            - (mean[i] * mean[j]));
        return (mean, covariance);
    }
}
