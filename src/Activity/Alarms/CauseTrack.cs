namespace ChangeDetection.Activity.Alarms;

/// <summary>One object or group through its alarms and the dips between them. It may become an incident.</summary>
internal sealed class CauseTrack(IncidentSettings settings, double onset)
{
    // Of a group, so many members are followed.
    private const int MostSightings = 8;

    // Beyond so many objects, it forgets those that are out of view.
    private const int MostSubjects = 256;

    // In seconds. An object that is missing for less may only be hidden, and one that comes within it may be its
    // shadow.
    private const double Vanishing = 0.5;

    // Beside the largest object, those of under this share of its area may be parts of it.
    private const double LeastShare = 0.25;

    private readonly HashSet<EventKind> _kinds = [];
    private List<Sighting> _sightings = [];
    private readonly HashSet<int> _subjects = [];
    private Sighting? _principal;
    private double _lastSeen;
    private bool _isOfMany;
    private bool _isSucceeded;
    private double _lastOfGroup = double.NegativeInfinity;
    private double _lastOfCrowd = double.NegativeInfinity;
    private double _secondsInAlarm;

    /// <summary>Null until it has an event, or has been taken for part of another's.</summary>
    public int? Incident { get; set; }

    /// <summary>How the first object that it was about came into view.</summary>
    public Arrival? Arrival { get; private set; }

    /// <summary>Whether its main object was last seen at the edge of the view.</summary>
    public bool IsLeaving => _principal is { IsLeaving: true };

    /// <summary>When it was last in alarm.</summary>
    public double Last { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether it has been in alarm for long enough to be more than a tracker's slip.</summary>
    public bool IsConfirmed => _secondsInAlarm >= settings.Persistence - 1e-6;

    public bool IsForgotten(double time) => time - Last > (IsConfirmed ? settings.Memory : settings.LongGap);

    public void Follow(Snapshot snapshot)
    {
        foreach (var sighting in _sightings)
        {
            sighting.Follow(snapshot, settings);
        }

        _lastSeen = snapshot.Believed.Any(seen => _subjects.Contains(seen.Id)) ? snapshot.Time : _lastSeen;
        if (_principal is not null && snapshot.Believed.Any(_principal.HasIdOf))
        {
            _principal.Follow(snapshot, settings);
        }
    }

    /// <param name="why">A cause that belongs to it. One frame may have several.</param>
    /// <param name="subjects">The whole objects that it is about, the largest first.</param>
    /// <param name="snapshot">The frame.</param>
    /// <param name="previous">The time of the frame before.</param>
    public void Add(Explanation why, List<Subject> subjects, Snapshot snapshot, double previous)
    {
        var time = snapshot.Time;
        if (subjects is [var (largest, arrival), ..])
        {
            Arrival ??= arrival;
            (_lastSeen, _isOfMany, _isSucceeded) = (time, _isOfMany || AreMany(subjects), false);
            if (_subjects.Count > MostSubjects)
            {
                _subjects.IntersectWith(snapshot.Believed.Select(seen => seen.Id));
            }

            _subjects.UnionWith(subjects.Select(each => each.Seen.Id));
            var isHere = _principal is not null && (time - _principal.Time <= Vanishing || _principal.IsLeaving);
            if (!isHere || (largest.Box.Area > _principal!.Area && !_principal.HasIdOf(largest)))
            {
                _principal = new Sighting(largest, snapshot, _sightings);
            }
        }

        var blamed = why.Kind == EventKind.Burst ? [] : why.Objects.Take(MostSightings);
        var sightings = blamed.Select(seen => new Sighting(seen, snapshot, _sightings));
        _sightings = [.. (Last == time ? _sightings : []).Concat(sightings).Take(MostSightings)];
        _secondsInAlarm += Last == previous ? time - previous : 0;
        _lastOfGroup = IsOfGroup(why) ? time : _lastOfGroup;
        _lastOfCrowd = IsOfCrowd(why) ? time : _lastOfCrowd;
        _kinds.Add(why.Kind);
        Last = time;
    }

    /// <summary>
    /// Whether its objects had gone when something came, and that cannot be the same object found again.
    /// </summary>
    public bool IsFollowedBy(Arrival newcomer, bool isOfCrowd = false) =>
        !_kinds.Overlaps([EventKind.Burst, EventKind.Formation])
        && _principal is { } gone
        && newcomer.Time > _lastSeen + Vanishing
        && !_subjects.Contains(newcomer.Seen.Id)
        && (gone.IsLeaving || (!isOfCrowd && !_kinds.Contains(EventKind.Crowd)
            && gone.DistanceTo(newcomer.Seen, newcomer.Time, settings) is null));

    /// <summary>Takes the objects of each frame's most telling cause, whoever's that is.</summary>
    public void Notice(List<Subject> subjects) =>
        _isSucceeded |= subjects is [var largest, ..] && IsFollowedBy(largest.Arrival);

    /// <summary>Whether a cause is another visitor's, or is about nobody and too late to be this one's.</summary>
    public bool Excludes(Explanation why, List<Subject> subjects, double time) => subjects is [var largest, ..]
        ? !(_isOfMany && AreMany(subjects)) && IsFollowedBy(largest.Arrival, IsOfCrowd(why))
        : (_isSucceeded || IsLeaving) && time - Math.Max(Last, _lastSeen) > settings.Gap;

    /// <summary>How well a cause continues this one; null if it does not.</summary>
    public Fit? FitOf(Explanation why, double time)
    {
        // A CUSUM or a stay that has run on through a dip dates its onset before that dip.
        var from = _kinds.Contains(why.Kind) ? Math.Min(time, why.Onset) : time;
        var isBrief = settings.IsBrief(from - Last, Last - onset);
        var isWithinLongGap = from - Last <= settings.LongGap;
        if (why.Kind != EventKind.Burst && NearestTo(why, time, isBrief, isWithinLongGap) is { } near)
        {
            return near;
        }

        var isSameGroup = IsOfGroup(why)
            && (from - _lastOfGroup <= settings.LongGap || settings.IsBrief(from - _lastOfGroup, Last - onset));

        // Those who run just before and after a crowd scatters are that crowd.
        var isSameCrowd = IsOfCrowd(why) ? time - Last <= settings.Gap : time - _lastOfCrowd <= settings.Gap;
        return isSameGroup || isSameCrowd ? new Fit(false, double.MaxValue) : null;
    }

    // A jam goes on with other cars.
    private static bool AreMany(List<Subject> subjects) =>
        subjects.Count(each => each.Seen.Box.Area >= LeastShare * subjects[0].Seen.Box.Area) > 2;

    private static bool IsOfGroup(Explanation why) => IsOfCrowd(why)
        || why.Objects.Count == 0
        || why.Kind is EventKind.Burst or EventKind.Formation or EventKind.WrongTime;

    // Everyone in view may be part of it, as of a jam. A burst counts arrivals, and a formation has its own members.
    private static bool IsOfCrowd(Explanation why) => why.Kind == EventKind.Crowd
        || (why.Objects.Count > 2 && why.Kind is not (EventKind.Burst or EventKind.Formation));

    private Fit? NearestTo(Explanation why, double time, bool isBrief, bool isWithinLongGap)
    {
        Fit? best = null;
        foreach (var sighting in _sightings)
        {
            foreach (var seen in why.Objects.Take(MostSightings))
            {
                var hasId = sighting.HasIdOf(seen);
                if ((isBrief || (isWithinLongGap && hasId))
                    && sighting.DistanceTo(seen, time, settings) is { } distance
                    && (best is not { } other || (!hasId, distance).CompareTo((!other.HasId, other.Distance)) < 0))
                {
                    best = new Fit(hasId, distance);
                }
            }
        }

        return best;
    }

    /// <param name="HasId">Whether the object is the one that was blamed before, and not merely near it.</param>
    /// <param name="Distance">In the objects' units.</param>
    public readonly record struct Fit(bool HasId, double Distance);
}
