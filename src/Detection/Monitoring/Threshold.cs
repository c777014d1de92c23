using MathNet.Numerics;

namespace ChangeDetection.Detection;

/// <summary>
/// Thresholds for a statistic whose mean is zero on normal data, given the chance of a false alarm at one step.
/// Against a normal distribution of n coordinates, the variance of Estat or Ostat is at most n / 2.
/// </summary>
public static class Threshold
{
    /// <summary>By Chebyshev's inequality, which holds for any distribution: 3σ for a chance of 1 in 9.</summary>
    public static double Chebyshev(double variance, double falseAlarmProbability)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(variance);
        return Math.Sqrt(variance / Require.Probability(falseAlarmProbability));
    }

    /// <summary>
    /// By Gauss's inequality for a distribution with one mode: 3σ for a chance of 4 in 81. Measured from the mean,
    /// as here, it takes the form of Vysochanskij and Petunin, which differs only for chances above 1 in 6.
    /// </summary>
    public static double Gauss(double variance, double falseAlarmProbability)
    {
        var chance = Require.Probability(falseAlarmProbability);
        return Chebyshev(variance, chance <= 1.0 / 6 ? 9 * chance / 4 : ((3 * chance) + 1) / 4);
    }

    /// <summary>The quantile of (χ² − n) / 2: exact for a Kalman filter's Ostat, and cautious for its Estat.</summary>
    internal static double ChiSquare(int dimension, double falseAlarmProbability)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        Require.Probability(falseAlarmProbability);
        var half = dimension / 2.0;

        // Solved on the upper tail, since 1 − p loses a small p. The bracket is Laurent and Massart's bound.
        var surprise = -Math.Log(falseAlarmProbability);
        var upper = half + Math.Sqrt(dimension * surprise) + surprise;
        return MathNet.Numerics.RootFinding.Bisection.FindRoot(
            x => (SpecialFunctions.GammaUpperRegularized(half, x) / falseAlarmProbability) - 1, 0, upper, 1e-9, 200)
            - half;
    }

    /// <summary>Equal shares of the false-alarm rate; gEstat divides its share among its horizons.</summary>
    internal static Dictionary<Statistic, double> Defaults(IStateSpaceModel model, DetectorOptions options)
    {
        var window = options.GeneralisedWindow;
        var share = Require.Probability(options.FalseAlarmRate) / (window > 0 ? 3 : 2);
        var thresholds = new Dictionary<Statistic, double>
        {
            [Statistic.Estat] = ChiSquare(model.Initial.Dimension, share),
            [Statistic.Ostat] = ChiSquare(model.ObservationNoise.Dimension, share),
        };
        if (window > 0)
        {
            thresholds[Statistic.GEstat] = ChiSquare(model.Initial.Dimension, share / window);
        }

        return thresholds;
    }
}
