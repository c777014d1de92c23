using System.Runtime.InteropServices;

namespace ChangeDetection.Activity.Scene;

/// <summary>Keeps a state for each object in view, and forgets those that have gone.</summary>
internal sealed class TrackStates<TState>(Func<TState> create)
    where TState : class
{
    // In seconds. After a longer absence an identity starts afresh.
    private const double LongestAbsence = 3;

    private readonly Dictionary<int, (TState State, double Seen)> _entries = [];
    private double _swept;
    private double _before;
    private double _now;

    public TState Of(int id, double time)
    {
        (_before, _now) = time > _now ? (_now, time) : (_before, _now);
        if (time - _swept > LongestAbsence)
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

    // A table may have rows only every few seconds, and what was in its last ones has not been absent.
    private bool HasGone(double seen) => _now - seen > (seen < _before ? LongestAbsence : 20 * LongestAbsence);
}
