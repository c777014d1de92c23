using System.Runtime.InteropServices;

namespace ChangeDetection.Activity.Alarms;

/// <summary>Keeps the highest peaks of one clip's score that stay under the threshold.</summary>
/// <param name="strongest">What was most abnormal in the frame last judged.</param>
/// <param name="toSource">What to multiply a snapshot's coordinates by to get the input's own.</param>
/// <param name="origin">The session's time at the clip's first frame.</param>
internal sealed class MomentFinder(Func<Cause> strongest, (double Across, double Down) toSource, double origin)
{
    private const int MostBoxes = 8;

    private static readonly IncidentSettings Rule = IncidentSettings.Default;

    private readonly List<Moment> _moments = [];
    private Moment? _open;
    private double _lastHigh;
    private double _lastAlarm = double.NegativeInfinity;

    /// <summary>Takes each verdict, with its frame and time within the clip.</summary>
    public void Add(FrameResult verdict)
    {
        var (time, score) = (verdict.Snapshot.Time, verdict.Score);
        if (_open is not null && (time - _lastHigh > Rule.Gap || time - _open.Time > Rule.LongGap))
        {
            Close();
        }

        if (verdict.Alarm is not null)
        {
            // What rose into an alarm is that alarm's.
            (_lastAlarm, _open) = (time, time - _open?.Time > Rule.Gap ? _open : null);
            Close();
        }
        else if (time - _lastAlarm > Rule.Gap && !verdict.Snapshot.IsCarried)
        {
            _open = score > (_open?.Score ?? 0) ? Describe(verdict, strongest()) : _open;
            _lastHigh = score >= AlarmLatch.Release * _open?.Score ? time : _lastHigh;
        }
    }

    /// <summary>The highest first.</summary>
    public IReadOnlyList<Moment> Finish()
    {
        Close();
        return _moments;
    }

    private void Close()
    {
        if (_open is { } peak)
        {
            _moments.Insert(_moments.Count(higher => higher.Score >= peak.Score), peak);
            CollectionsMarshal.SetCount(_moments, Math.Min(_moments.Count, Moment.Shown));
        }

        _open = null;
    }

    private Moment Describe(FrameResult verdict, Cause cause) => new()
    {
        Frame = verdict.Snapshot.Frame,
        Time = verdict.Snapshot.Time,
        Onset = Math.Clamp(cause.Why.Onset - origin, 0, verdict.Snapshot.Time),
        Score = verdict.Score,
        Detector = EventCollector.NameOf(cause.Detector),
        Kind = cause.Why.Kind.Name(),
        Reason = cause.Why.Reason,
        Boxes =
        [
            .. cause.Why.Objects.Take(MostBoxes).Select(seen => seen.Box.Scaled(toSource.Across, toSource.Down))
                .Select(box => new[] { box.X, box.Y, box.Width, box.Height }),
        ],
    };
}
