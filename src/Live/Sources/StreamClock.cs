namespace ChangeDetection.Live.Sources;

/// <summary>Turns a stream's timestamps into times that start at 0 and rise, across jumps of its clock.</summary>
internal sealed class StreamClock(Action<string> warn)
{
    // In seconds. A network may hold frames back for a while, but cannot bring them this much early.
    private const double Jump = 3;

    // In seconds: a camera whose clock keeps jumping is reported this seldom.
    private const double Quiet = 60;

    private (double Stamp, double Arrival)? _last;
    private double _time;
    private double _step = 0.1;
    private double _warned = double.NegativeInfinity;

    /// <summary>Both are in seconds. A frame with no stamp is timed by its arrival.</summary>
    public double Next(double? stamp, double arrival)
    {
        if (_last is not { } last)
        {
            _last = (stamp ?? 0, arrival);
            return 0;
        }

        var waited = Math.Max(arrival - last.Arrival, 1e-3);
        var step = stamp - last.Stamp ?? waited;
        _last = (last.Stamp + step, arrival);
        var isJump = step < -Jump || step > waited + Jump;
        if (isJump && arrival - _warned > Quiet)
        {
            _warned = arrival;
            warn(FormattableString.Invariant($"its clock jumped by {step:0.#} s"));
        }

        _step = isJump || step <= 0 ? _step : step;
        return _time = Math.Round(_time + Math.Max(_step, 1e-5), 6);
    }
}
