namespace ChangeDetection.Activity.Alarms;

/// <summary>
/// Divides alarms into events and joins those into incidents, as they happen. Each run of frames in alarm is an
/// event. An unrelated cause that lasts during that run has a further event, which overlaps the first.
/// </summary>
internal sealed class IncidentTracker(IncidentSettings settings)
{
    // Bounds the work in a storm of alarms.
    private const int MostTracks = 256;

    private readonly List<CauseTrack> _tracks = [];
    private readonly List<(int Event, CauseTrack Track)> _beside = [];
    private readonly HashSet<int> _incidentsBeside = [];
    private readonly Arrivals _arrivals = new(settings.LongGap);
    private Run? _run;
    private int _events;
    private int _incidents;
    private double _previous = double.NaN;

    /// <summary>Takes each analysed frame, and returns the events that are under way in it.</summary>
    /// <param name="snapshot">What was seen.</param>
    /// <param name="causes">None unless the frame is in alarm; the most telling first.</param>
    public IReadOnlyList<EventFrame> Update(Snapshot snapshot, IReadOnlyList<Cause> causes)
    {
        _arrivals.Add(snapshot);
        List<(Cause Cause, List<Subject> Subjects)> all =
            [.. causes.Select(cause => (cause, _arrivals.Behind(cause.Why, snapshot)))];

        // An alarm may pass from one visitor to the next with no dip.
        if (_run is not null && all.TrueForAll(each =>
            _run.Track.IsLeaving && _run.Track.Excludes(each.Cause.Why, each.Subjects, snapshot.Time)))
        {
            EndRun();
        }

        for (var i = _tracks.Count - 1; i >= 0; i--)
        {
            _tracks[i].Follow(snapshot);
            if (_tracks[i].IsForgotten(snapshot.Time))
            {
                _tracks.RemoveAt(i);
            }
        }

        var events = causes.Count == 0 ? [] : Divide(snapshot, all);
        _previous = snapshot.Time;
        return events;
    }

    /// <summary>A number for an event that it does not follow itself.</summary>
    public int NewEvent() => ++_events;

    /// <summary>The same for an incident.</summary>
    public int NewIncident() => ++_incidents;

    private EventFrame[] Divide(Snapshot snapshot, List<(Cause Cause, List<Subject> Subjects)> causes)
    {
        _tracks.ForEach(track => track.Notice(causes[0].Subjects));
        var owned = new List<(Cause Cause, CauseTrack? Track)>();
        foreach (var (cause, subjects) in causes)
        {
            var track = TrackOf(cause, subjects, snapshot.Time, isTelling: owned.Count == 0);
            track?.Add(cause.Why, subjects, snapshot, _previous);
            owned.Add((cause, track));
            _run ??= StartRun(track!);
        }

        _beside.RemoveAll(open => open.Track.Last < snapshot.Time);
        foreach (var (_, track) in owned.Where(each => each is { Cause.Score: >= 1, Track.IsConfirmed: true }))
        {
            Admit(track!);
        }

        var incident = _run!.Track.Incident!.Value;
        var rest = owned.FindAll(each => !_beside.Exists(open => open.Track.Incident == each.Track?.Incident));
        var lead = rest.Find(each => each.Track?.Incident == incident).Cause ?? rest.FirstOrDefault().Cause;
        return
        [
            new EventFrame(_run.Event, incident, lead, rest.ConvertAll(each => each.Cause)),
            .. _beside.Select(open =>
            {
                Cause[] own =
                    [.. owned.Where(each => each.Track?.Incident == open.Track.Incident).Select(each => each.Cause)];
                return new EventFrame(open.Event, open.Track.Incident!.Value, own[0], own);
            }),
        ];
    }

    private CauseTrack? TrackOf(Cause cause, List<Subject> subjects, double time, bool isTelling)
    {
        // Below the threshold, a cause only keeps an alarm going.
        var mayStart = isTelling || cause.Score >= 1;
        var known = _tracks
            .Where(track => (mayStart || track.Last >= _previous) && !track.Excludes(cause.Why, subjects, time))
            .Select(track => (Track: track, Fit: track.FitOf(cause.Why, time)))
            .Where(each => each.Fit is not null)
            .OrderByDescending(each => each.Fit!.Value.HasId && each.Track.Incident is not null)
            .ThenByDescending(each => each.Track == _run?.Track)
            .ThenBy(each => (!each.Fit!.Value.HasId, each.Fit.Value.Distance, -each.Track.Last))
            .FirstOrDefault().Track;
        if (known is not null || !mayStart || (_tracks.Count >= MostTracks && _run is not null))
        {
            return known;
        }

        _tracks.Add(new CauseTrack(settings, Math.Min(cause.Why.Onset, time)));
        return _tracks[^1];
    }

    private Run StartRun(CauseTrack track)
    {
        var isNew = track.Incident is null;
        track.Incident ??= ++_incidents;
        return new Run(++_events, track, isNew);
    }

    // Sees to it that a confirmed cause is reported: by the run's own event, or by one beside it.
    private void Admit(CauseTrack track)
    {
        var first = _run!.Track;
        if (track.Incident == first.Incident || _beside.Exists(open => open.Track.Incident == track.Incident))
        {
            return;
        }

        if (!first.IsConfirmed)
        {
            // A slip happened to come first, so the event is this cause's.
            track.Incident ??= _run.IsNewIncident ? first.Incident : ++_incidents;
            first.Incident = _run.IsNewIncident ? null : first.Incident;
            _run = new Run(_run.Event, track, IsNewIncident: false);
        }
        else if (_incidentsBeside.Count < settings.MostBeside || _incidentsBeside.Contains(track.Incident ?? 0))
        {
            _incidentsBeside.Add(track.Incident ??= ++_incidents);
            _beside.Add((++_events, track));
        }
    }

    private void EndRun()
    {
        var first = _run!.Track;
        foreach (var track in _tracks)
        {
            var isNextVisitor = first.IsLeaving && track.Arrival is { } next && first.IsFollowedBy(next);
            track.Incident ??= isNextVisitor ? null : first.Incident;
        }

        _run = null;
        _beside.Clear();
        _incidentsBeside.Clear();
    }

    private sealed record Run(int Event, CauseTrack Track, bool IsNewIncident);
}
