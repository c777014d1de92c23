using ChangeDetection.Detection;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// The CUSUM over partial sums, with its window in seconds. It costs nothing while there is no evidence.
/// </summary>
internal sealed class WindowedCusum(double window)
{
    private PartialSumCusum? _cusum;
    private double _since;
    private double _time;
    private double _rate;

    /// <summary>
    /// The most evidence that any stretch ending now has gathered, but no more than a window of frames like this one
    /// would give, so that an alarm ends with its cause. It is never below 0.
    /// </summary>
    public double Value => Math.Max(0, Math.Min(Sum, _rate * window));

    /// <summary>When that stretch began: the CUSUM's estimate of the change time.</summary>
    public double Onset => _cusum is { Steps: > 1 } cusum
        ? double.Lerp(_since, _time, (cusum.ChangeStep - 1.0) / (cusum.Steps - 1))
        : _time;

    private double Sum => _cusum?.Value ?? 0;

    /// <param name="rate">Evidence in a second, less what is normal.</param>
    /// <param name="seconds">For how long it held.</param>
    /// <param name="time">The frame's time.</param>
    public void Update(double rate, double seconds, double time)
    {
        (_time, _rate) = (time, rate);
        if (Sum <= 0)
        {
            _cusum?.Reset();
            _since = time;
        }

        if (Sum > 0 || (rate > 0 && seconds > 0))
        {
            _cusum ??= new PartialSumCusum((int)Math.Clamp(window / seconds, 2, 500));
            _cusum.Update(rate * seconds);
        }
    }
}
