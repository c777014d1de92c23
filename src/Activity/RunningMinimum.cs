namespace ChangeDetection.Activity;

/// <summary>
/// The level that a statistic has kept to throughout the last so many seconds. Brief faults leave no mark.
/// </summary>
internal sealed class RunningMinimum(double window)
{
    private readonly List<(double Time, double Value)> _rising = [];
    private double _since = double.NaN;

    /// <summary>0 until it has been followed for the whole window.</summary>
    public double Value { get; private set; }

    public void Update(double value, double time)
    {
        _since = double.IsNaN(_since) ? time : _since;
        while (_rising.Count > 0 && _rising[^1].Value >= value)
        {
            _rising.RemoveAt(_rising.Count - 1);
        }

        _rising.Add((time, value));
        while (_rising[0].Time < time - window)
        {
            _rising.RemoveAt(0);
        }

        Value = time - _since >= window ? _rising[0].Value : 0;
    }
}
