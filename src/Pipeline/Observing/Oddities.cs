using ChangeDetection.Activity;
using ChangeDetection.Vision.Objects;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>
/// Notes what in a clip is no activity but calls for the user's attention, and says so once for each kind.
/// </summary>
internal sealed class Oddities
{
    /// <summary>
    /// In frames a second. Below this a runner moves further between frames than the flow can follow.
    /// </summary>
    public const int LeastFrameRate = 4;

    // In seconds: for how long each must be seen.
    private const double SlowFor = 3;
    private const double FixedFor = 4;

    // As a share of the view. A cloth is larger than a clock's digits.
    private const double Flapping = 0.003;

    private readonly Spell _slow = new();
    private readonly Spell _covered = new();
    private readonly Spell _flapping = new();
    private (double Time, bool HasMotion, bool IsSlow)? _last;
    private int _slowSteps;

    /// <summary>Takes each analysed frame.</summary>
    /// <param name="snapshot">Its objects.</param>
    /// <param name="time">In seconds from the start of the clip.</param>
    /// <param name="viewArea">In the objects' coordinates.</param>
    public void Add(Snapshot snapshot, double time, double viewArea)
    {
        // An empty view may be passed over, or stand quite still, for any length of time.
        var hasMotion = snapshot.Objects.Any(seen => seen.Features.Get(Body.Feature)?.TimeStill == 0);
        var step = time - _last?.Time ?? 0;
        var isSlow = hasMotion && _last?.HasMotion == true && step > 1.05 / LeastFrameRate && step < SlowFor;

        // One long step is only some dropped frames.
        if (isSlow && _last!.Value.IsSlow)
        {
            _slow.Add(time, step, default);
            _slowSteps++;
        }

        _last = (time, hasMotion, isSlow);
        Note(_covered, Doubts.Black, 0);
        Note(_flapping, Doubts.Flapping, Flapping);

        void Note(Spell spell, string doubt, double share)
        {
            var doubted = snapshot.Objects.Where(seen => seen.Doubt == doubt && seen.Measures.Area > share * viewArea);
            foreach (var largest in doubted.OrderByDescending(seen => seen.Measures.Area).Take(1))
            {
                spell.Add(time, Math.Min(step, 1), largest);
            }
        }
    }

    /// <param name="statedRate">The frames a second that the clip says it has. A low one is reported elsewhere.</param>
    /// <param name="toSource">What to multiply the objects' coordinates by to get the clip's own.</param>
    public IEnumerable<string> Warnings(double statedRate, (double Across, double Down) toSource)
    {
        if (_slow.Seconds >= SlowFor && _slowSteps >= SlowFor && statedRate >= LeastFrameRate)
        {
            yield return Invariant($"from {_slow.Start:0.0} s to {_slow.End:0.0} s the rate of new pictures is only ")
                + Invariant($"{_slowSteps / _slow.Seconds:0.#} a second, which is too low to follow anything but slow ")
                + $"objects; at least {LeastFrameRate} frames a second are needed";
        }

        if (_covered.Seconds >= FixedFor)
        {
            yield return $"part of the view, at {Place(_covered)}, has been blacked out or covered since training, "
                + "and what happens there is missed";
        }

        if (_flapping.Seconds >= FixedFor)
        {
            yield return $"something that training did not show keeps moving in one place, at {Place(_flapping)}, and "
                + "raises no alarm; add such footage with 'shapewatch update'";
        }

        string Place(Spell spell) => spell.Seen.Box.Scaled(toSource.Across, toSource.Down) is var box
            ? Invariant($"{box.X:0},{box.Y:0},{box.Width:0},{box.Height:0}")
            : "";
    }

    private sealed class Spell
    {
        public double Start { get; private set; }

        public double End { get; private set; }

        public double Seconds { get; private set; }

        public SeenObject Seen { get; private set; }

        public void Add(double time, double step, SeenObject seen) =>
            (Start, End, Seconds, Seen) = (Seconds > 0 ? Start : time - step, time, Seconds + step, seen);
    }
}
