namespace ChangeDetection.Media.Video;

/// <summary>
/// Recovers when frames were taken from stamps that a recorder gave them on arrival. Such frames are late, then come
/// in a burst. A stamp is the true time plus a delay that is never negative, so with a usual step T the true time of
/// a frame is at most the lower envelope min over k of (stamp[k] - k T) of the frames from it on. A phase-locked
/// clock follows that envelope. Stamps with no sign of a burst near them pass unchanged, gaps and all.
/// </summary>
/// <param name="usualStep">In seconds. It is measured again as stamps come.</param>
internal sealed class ArrivalClock(double usualStep)
{
    /// <summary>The most frames that are read ahead: a stall of 5 s at 30 frames a second.</summary>
    public const int MostAhead = 150;

    // In frames: how soon after a wait its burst must begin, and how long after a burst the stamps are distrusted.
    private const int Patience = 4;
    private const int Memory = 30;

    // The clock closes this share of its error at each frame, and runs at most this much fast or slow.
    private const double Gain = 0.1;

    // In steps. A larger error is not jitter: frames were lost, or the rate has changed.
    private const double LargestError = 1.5;

    // In frames: the stamps from which the usual step is measured, and how often that is done.
    private const int History = 300;
    private const int MeasureEvery = 100;

    private readonly Queue<double> _history = [];
    private double _step = usualStep;
    private double? _last;
    private double _lastStamp;
    private int _distrusted;
    private long _together;
    private long _frames;
    private long _moved;

    /// <summary>The share of the frames so far whose times were moved by over half a step.</summary>
    public double ShareMoved => _frames == 0 ? 0 : (double)_moved / _frames;

    /// <summary>Whether the time of the first of these frames depends on the stamp that comes after them.</summary>
    public bool NeedsMore(IReadOnlyList<double> stamps)
    {
        if (stamps.Count >= MostAhead || Usable(stamps) < stamps.Count)
        {
            return false;
        }

        var sinceShort = 0;
        while (sinceShort + 1 < stamps.Count && !IsShort(stamps[^(sinceShort + 1)] - stamps[^(sinceShort + 2)]))
        {
            sinceShort++;
        }

        var isInBurst = sinceShort == 0 && stamps.Count > 1;
        if (_last is not { } last)
        {
            return stamps.Count == 1 || Cadence.IsBurst(stamps[^1] - stamps[^2], _step);
        }

        // A burst is followed one frame past the point where it has made up for the wait, to see that it ends there.
        var lateness = Envelope(stamps, stamps.Count) - (last + _step);
        return lateness > _step / 2 ? sinceShort < Patience : isInBurst && lateness > -LargestError * _step;
    }

    /// <summary>The time of the first of these frames, on the clock of the stamps.</summary>
    public double Next(IReadOnlyList<double> stamps)
    {
        var count = Usable(stamps);
        var step = stamps[0] - _lastStamp;
        _together = _last is not null && !IsSetBack(step) && Cadence.IsBurst(step, _step) ? _together + 1 : 0;
        var isBursty = HasBurst(stamps, count) || _together == 1 || (_together > 1 && _distrusted > 0);
        _distrusted = isBursty ? Memory : Math.Max(0, _distrusted - 1);
        var time = _distrusted == 0 ? stamps[0] : Steady(stamps, count);
        _moved += Math.Abs(time - stamps[0]) > _step / 2 ? 1 : 0;
        (_last, _lastStamp) = (time, stamps[0]);
        Measure(stamps[0]);
        return time;
    }

    private double Steady(IReadOnlyList<double> stamps, int count)
    {
        // Over a long burst, an error in the usual step adds up.
        var envelope = Envelope(stamps, count);
        if (_last + _step is not { } due || envelope - due > (LargestError + (count * Gain / 2)) * _step)
        {
            return envelope;
        }

        // Far ahead of the stamps, the rate has truly risen, unless these frames were stored before recording began.
        if (due - stamps[0] > LargestError * _step && _together < _frames)
        {
            _distrusted = 0;
            return stamps[0];
        }

        var correction = (envelope - due) * Math.Min(Gain, 1.0 / count);
        return _together == _frames ? due : due + Math.Clamp(correction, -Gain * _step, Gain * _step);
    }

    private bool HasBurst(IReadOnlyList<double> stamps, int count)
    {
        var shortest = double.PositiveInfinity;
        for (var k = 1; k < count; k++)
        {
            shortest = Math.Min(shortest, stamps[k] - stamps[k - 1]);
        }

        // Slower catching up looks like a rise in the rate, but for ending just where the wait is made up.
        return Cadence.IsBurst(shortest, _step)
            || (IsShort(shortest) && Math.Abs(Envelope(stamps, count) - (_last + _step) ?? _step) <= _step / 2);
    }

    private double Envelope(IReadOnlyList<double> stamps, int count)
    {
        var least = stamps[0];
        for (var k = 1; k < count; k++)
        {
            least = Math.Min(least, stamps[k] - (k * _step));
        }

        return least;
    }

    // Those before the clock is next set back.
    private int Usable(IReadOnlyList<double> stamps)
    {
        var count = 1;
        while (count < stamps.Count && !IsSetBack(stamps[count] - stamps[count - 1]))
        {
            count++;
        }

        return count;
    }

    private bool IsShort(double step) => step < Cadence.ShortShare * _step;

    private bool IsSetBack(double step) => !(step > -_step / 2);

    private void Measure(double stamp)
    {
        _history.Enqueue(stamp);
        if (_history.Count > History)
        {
            _history.Dequeue();
        }

        // One long burst says nothing of the rate.
        if (++_frames % MeasureEvery == 0 && _together < _history.Count / 2)
        {
            _step = Cadence.UsualStep([.. _history]) ?? _step;
        }
    }
}
