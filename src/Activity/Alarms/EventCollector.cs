namespace ChangeDetection.Activity.Alarms;

/// <summary>Sums up the frames of each event.</summary>
/// <param name="origin">The session's time at the frame whose time is given as 0.</param>
/// <param name="clock">The clock time of that frame, if it is known.</param>
internal sealed class EventCollector(double origin = 0, DateTime? clock = null)
{
    private readonly List<AbnormalEvent> _events = [];
    private List<Open> _open = [];

    /// <summary>The events so far, in the order in which they began. Some may still be growing.</summary>
    public IReadOnlyList<AbnormalEvent> Events => _events;

    public static string NameOf(Detector detector) => detector.ToString().ToLowerInvariant();

    /// <summary>Returns the position in <see cref="Events"/> of each of the frame's events.</summary>
    public int[] Add(FrameResult result)
    {
        if (result.Events.Count == 0)
        {
            _open.Clear();
            return [];
        }

        _open =
        [
            .. result.Events.Select(now => Extend(
                _open.Find(open => open.Event == now.Event) ?? Start(now, result), now, result.Snapshot)),
        ];
        return [.. _open.Select(open => open.Position)];
    }

    /// <summary>Keeps only the events of the last frame, so that an endless watch has bounded memory.</summary>
    public void DropEnded()
    {
        AbnormalEvent[] kept = [.. _open.Select(open => _events[open.Position])];
        _events.Clear();
        _events.AddRange(kept);
        _open = [.. _open.Select((open, position) => open with { Position = position })];
    }

    private Open Start(EventFrame now, FrameResult result)
    {
        var (why, time) = (now.Lead?.Why ?? result.Alarm!, result.Snapshot.Time);
        _events.Add(new AbnormalEvent
        {
            FirstFrame = result.Snapshot.Frame,
            Start = time,
            StartTime = ClockAt(time),
            EstimatedOnset = OnsetOf(why, time),
            Kind = why.Kind.Name(),
            Reason = why.Reason,
            Rule = now.Lead?.Rule,
        });
        return new Open(now.Event, _events.Count - 1, default);
    }

    private Open Extend(Open open, EventFrame now, Snapshot snapshot)
    {
        var found = _events[open.Position];
        var passed = now.Causes.Where(cause => cause is { Score: >= 1, Rule: null })
            .OrderByDescending(cause => cause.Score).ThenBy(cause => cause.Detector)
            .Select(cause => NameOf(cause.Detector));
        var better = now.Lead?.Rank.CompareTo(open.BestRank) > 0 ? now.Lead : null;

        // A label is a vote, which may come or change after the frame that describes the event.
        var blamed = better?.Why.Objects is [var first, ..] ? first.Id : open.Blamed;
        var label = now.Objects.Where(seen => seen.Id == blamed || found.Rule is not null)
            .Select(seen => seen.Label).FirstOrDefault();
        _events[open.Position] = found with
        {
            LastFrame = snapshot.Frame,
            End = snapshot.Time,
            EndTime = ClockAt(snapshot.Time),
            Incident = now.Incident,
            PeakScore = now.Causes.Select(cause => cause.Score).Append(found.PeakScore).Max(),
            Detectors = [.. found.Detectors.Union(passed)],

            // An alarm that began for a vague reason is dated anew by one that says more.
            EstimatedOnset = open.BestRank.ByEll > 0 && better?.Rank.ByEll > open.BestRank.ByEll
                ? OnsetOf(better.Why, found.Start)
                : found.EstimatedOnset,
            Kind = better?.Why.Kind.Name() ?? found.Kind,
            Reason = better?.Why.Reason ?? found.Reason,
            Label = label ?? (blamed == open.Blamed ? found.Label : null),
        };
        return better is null ? open : open with { BestRank = better.Rank, Blamed = blamed };
    }

    private double OnsetOf(Explanation why, double start) =>
        Math.Min(Math.Round(Math.Clamp(why.Onset - origin, 0, start), 6), start);

    private DateTime? ClockAt(double time) =>
        clock?.AddTicks(TimeSpan.TicksPerMillisecond * (long)Math.Round(1e3 * time));

    private sealed record Open(int Event, int Position, (Specificity ByEll, double Score) BestRank, int? Blamed = null);
}
