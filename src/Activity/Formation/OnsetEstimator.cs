using ChangeDetection.Detection;

namespace ChangeDetection.Activity.Formation;

/// <summary>Dates the start of a statistic's rise, by the change-time estimate of a CUSUM over partial sums.</summary>
/// <param name="allowance">What a value must exceed to count as evidence of a change.</param>
/// <param name="ceiling">
/// The most that one value counts for, so that an old outlier cannot outweigh what followed.
/// </param>
internal sealed class OnsetEstimator(double allowance, double ceiling)
{
    private const int Window = 512;

    private readonly PartialSumCusum _cusum = new(Window);
    private readonly double[] _times = new double[Window];

    /// <summary>In seconds from the first frame.</summary>
    public double Onset => _times[_cusum.ChangeStep % Window];

    public void Update(double time, double value)
    {
        // Back at its normal mean, the statistic says that any earlier change is over.
        if (value <= 0)
        {
            _cusum.Reset();
        }

        _cusum.Update(Math.Min(value, ceiling) - allowance);
        _times[_cusum.Steps % Window] = time;
    }
}
