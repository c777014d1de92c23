namespace ChangeDetection.Activity.Tracks;

/// <summary>
/// Follows the objects that are believed to be real. In video, one that appears just where another was lost
/// continues its track, so that a slip of the tracker makes no second visitor. A table's identities are trusted.
/// </summary>
internal sealed class TrackFollower
{
    // In seconds: for how long a lost track may be continued under another identity, and under its own.
    private const double Slip = 2;
    private const double Absence = 30;

    // In seconds. What has stood for this long fades into the background, and is seen again only when it leaves.
    private const double Parked = 20;
    private const double LongestParked = 7 * 24 * 3600;
    private const int MostParked = 64;

    // Once believed, an object is followed through lesser doubts.
    private const float LeastConfidence = 0.25f;

    // The share of their union that two boxes have in common, if they are of one object.
    private const double SameBox = 0.25;

    // In its own sizes, and for a bare point in the view's heights: how far a still object may seem to move.
    private const double Jitter = 0.25;
    private const double LeastJitter = 0.01;

    // As a share of the area of a track's box. A newcomer that is smaller gets a track once it no longer touches that.
    private const double LargestPart = 0.5;

    // In its own sizes: further than a bush sways.
    private const double Travel = 0.5;

    private readonly Dictionary<int, Followed> _byObject = [];

    /// <summary>The tracks that the last frame showed to be over. Their identities may be used again.</summary>
    public List<int> Ended { get; } = [];

    /// <param name="snapshot">An analysed frame.</param>
    /// <param name="view">The whole view, in the snapshot's units.</param>
    public List<TrackSighting> Update(Snapshot snapshot, Box view)
    {
        Forget(snapshot.Time);
        var sightings = new List<TrackSighting>(snapshot.Objects.Count);

        // Those that are known go first, so that a newcomer can only take over a track that is missing.
        foreach (var seen in snapshot.Objects.OrderBy(seen => !_byObject.ContainsKey(seen.Id)))
        {
            var isKnown = _byObject.TryGetValue(seen.Id, out var track);
            if (isKnown ? seen.Confidence >= LeastConfidence : seen.IsBelieved && !IsPart(seen, sightings))
            {
                var at = PathPoint.Of(seen.Box, view, snapshot.Time);
                track ??= _byObject[seen.Id] = TakeLost(seen, at) ?? new Followed(seen.Id, at);
                sightings.Add(track.See(seen, at, view.Width / view.Height));
            }
        }

        return sightings;
    }

    // When someone who has stood still stirs, the tracker finds an arm or a head beside the whole.
    private static bool IsPart(SeenObject seen, List<TrackSighting> others) => seen.Has(Measured.Travel)
        && others.Exists(whole =>
            seen.Box.Overlap(whole.Seen.Box) > 0 && seen.Box.Area < LargestPart * whole.Seen.Box.Area);

    private void Forget(double time)
    {
        Ended.Clear();
        var parked = 0;
        foreach (var (id, track) in _byObject.Where(pair => time - pair.Value.Time > Absence)
            .OrderByDescending(pair => pair.Value.Time).ToList())
        {
            if (!track.IsParked || time - track.Time > LongestParked || ++parked > MostParked)
            {
                _byObject.Remove(id);
                Ended.Add(track.Id);
            }
        }
    }

    private Followed? TakeLost(SeenObject seen, PathPoint at)
    {
        var (id, track) = _byObject
            .Where(pair => seen.Has(Measured.Travel) && pair.Value.MayContinue(seen, at))
            .OrderByDescending(pair => pair.Value.OverlapWith(at))
            .FirstOrDefault();
        return track is not null && _byObject.Remove(id) ? track : null;
    }

    private sealed class Followed(int id, PathPoint first)
    {
        private readonly PathPoint _first = first;
        private PathPoint _restingAt = first;
        private TrackSighting? _last;

        public int Id => id;

        public double Time => _last!.At.Time;

        public bool IsParked => _last is { StillFor: >= Parked, Seen.Measures.Measured: not Measured.None };

        public TrackSighting See(SeenObject seen, PathPoint at, double aspect)
        {
            var hasMoved = at.DistanceTo(_restingAt, aspect) > Math.Max(LeastJitter, Jitter * at.Size(aspect));
            _restingAt = hasMoved ? at : _restingAt;
            return _last = new TrackSighting(id, seen, at, _last?.At)
            {
                Label = seen.Label ?? _last?.Label,
                HasMoved = _last?.HasMoved == true || seen.HasArrived || HasShifted(at, aspect),
                StillFor = at.Time - _restingAt.Time,
            };
        }

        // A patch that grows moves one side of its box, and a walker moves both.
        private bool HasShifted(PathPoint at, double aspect)
        {
            var (was, now) = (_first.Box.Scaled(aspect, 1), at.Box.Scaled(aspect, 1));
            var across = double.MinMagnitude(now.X - was.X, now.Right - was.Right);
            var down = double.MinMagnitude(now.Y - was.Y, now.Bottom - was.Bottom);
            return double.Hypot(across, down) > Math.Max(2 * LeastJitter, Travel * at.Size(aspect));
        }

        // At the edge of the view, one who leaves and the next who comes are at the same place.
        public bool MayContinue(SeenObject seen, PathPoint at) => at.Time > Time
            && (IsParked || (at.Time - Time <= Slip && !(_last!.Seen.Measures.IsAtEdge && seen.Measures.IsAtEdge)))
            && OverlapWith(at) >= SameBox;

        public double OverlapWith(PathPoint at)
        {
            var shared = _last!.At.Box.Overlap(at.Box);
            return shared > 0 ? shared / (_last.At.Box.Area + at.Box.Area - shared) : 0;
        }
    }
}
