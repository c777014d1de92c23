using System.Runtime.InteropServices;

namespace ChangeDetection.Activity;

/// <summary>Keeps a state for each object in view, and forgets those that have gone.</summary>
internal sealed class TrackStates<TState>(Func<TState> create)
    where TState : class
{
    // In seconds. After a longer absence an identity starts afresh.
    private const double MaxAbsence = 3;

    // In seconds: the longest interval between a table's rows across which its objects are followed.
    private const double MaxSamplingInterval = 60;

    private readonly Dictionary<long, (TState State, double Seen)> _entries = [];
    private double _swept;

    // The times of the last four frames that had any object, the newest first.
    private (double Now, double Second, double Third, double Fourth) _times =
        (double.NaN, double.NaN, double.NaN, double.NaN);

    public TState Of(long id, double time)
    {
        _times = time == _times.Now ? _times : (time, _times.Now, _times.Second, _times.Third);
        if (time - _swept > MaxAbsence)
        {
            _swept = time;
            foreach (var (other, entry) in _entries)
            {
                if (HasGone(entry.Seen))
                {
                    _entries.Remove(other);
                }
            }
        }

        ref var own = ref CollectionsMarshal.GetValueRefOrAddDefault(_entries, id, out var isKnown);
        own = (isKnown && !HasGone(own.Seen) ? own.State : create(), time);
        return own.State;
    }

    // A table may have rows only every few seconds, and what was in its last ones has not been absent. Empty frames
    // are put down to that only if the frames before them were as far apart.
    private bool HasGone(double seen)
    {
        var absence = _times.Now - seen;
        var interval = double.MinNumber(_times.Second - _times.Third, _times.Third - _times.Fourth);
        return absence > MaxAbsence
            && (seen < _times.Second || absence > double.MinNumber(3 * interval, MaxSamplingInterval));
    }
}
