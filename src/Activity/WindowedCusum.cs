using ChangeDetection.Detection;

namespace ChangeDetection.Activity;

/// <summary>
/// The CUSUM over partial sums, with its window in seconds. It costs nothing while there is no evidence.
/// </summary>
internal sealed class WindowedCusum(double window)
{
    // In seconds. A few weak frames, as when a limb is hidden, do not show that the cause has ended.
    private const double Hold = 0.25;

    private readonly List<(double Time, double Rate)> _recent = [];
    private PartialSumCusum? _cusum;
    private double _since;
    private double _time;
    private double _rate;

    /// <summary>
    /// The most evidence that any stretch ending now has gathered, but no more than a window of the strongest of the
    /// last few frames would give, so that an alarm ends with its cause. It is never below 0.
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
        _time = time;
        if (Sum <= 0)
        {
            _cusum?.Reset();
            _recent.Clear();
            _since = time;
        }

        if (Sum > 0 || (rate > 0 && seconds > 0))
        {
            _cusum ??= new PartialSumCusum((int)Math.Clamp(window / seconds, 2, 500));
            _cusum.Update(rate * seconds);
            Remember(rate, time);
        }
    }

    private void Remember(double rate, double time)
    {
        // The frame before always counts, however low the frame rate.
        while (_recent.Count > 1 && time - _recent[0].Time > Hold)
        {
            _recent.RemoveAt(0);
        }

        _recent.Add((time, rate));
        _rate = _recent.Max(static frame => frame.Rate);
    }
}
