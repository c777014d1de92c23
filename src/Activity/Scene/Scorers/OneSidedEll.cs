using MathNet.Numerics.Distributions;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// ELL for a prior of which only the upper side is abnormal: nobody minds a slow walker or a small one.
/// </summary>
internal static class OneSidedEll
{
    /// <summary>E[max(0, z)²] / 2, in nats, where z is normal with this mean and standard deviation.</summary>
    public static double Of(double mean, double deviation = 0)
    {
        if (!(Math.Abs(mean) < 4 * deviation))
        {
            return mean > 0 ? ((mean * mean) + (deviation * deviation)) / 2 : 0;
        }

        var ratio = mean / deviation;
        return ((((mean * mean) + (deviation * deviation)) * Normal.CDF(0, 1, ratio))
            + (mean * deviation * Normal.PDF(0, 1, ratio))) / 2;
    }
}
