namespace ChangeDetection.Activity.Tracks;

/// <summary>Sums up every track that moves or raises an alarm as its frames come, in bounded memory.</summary>
/// <param name="store">Given each piece when it is complete, with the sightings' own times.</param>
internal sealed class TrackRecorder(Action<TrackPiece> store)
{
    // In seconds. A piece is stored when it is this long or this long out of sight, so a kill loses little.
    private const double LongestPiece = 60;
    private const double Absence = 5;

    private readonly OrderedDictionary<int, Piece> _open = [];

    /// <summary>Takes each frame's tracks; none, for a frame that was not analysed.</summary>
    public void Add(double time, IReadOnlyList<TrackSighting> tracks)
    {
        for (var i = 0; i < _open.Count; i++)
        {
            var piece = _open.GetAt(i).Value;
            if (time - piece.Path[^1].Time > Absence || time - piece.Path[0].Time > LongestPiece)
            {
                _open.RemoveAt(i--);
                if (piece.HasMoved || piece.Alarms.Count > 0)
                {
                    store(piece.Summary());
                }
            }
        }

        foreach (var track in tracks)
        {
            (_open.GetValueOrDefault(track.Track) ?? (_open[track.Track] = new Piece(track))).Add(track);
        }
    }

    /// <summary>Notes that an alarm in the frame last added was for some objects.</summary>
    public void Blame(IReadOnlyList<SeenObject> objects, long alarm)
    {
        foreach (var piece in _open.Values.Where(piece => objects.Any(seen => seen.Id == piece.Ids[^1])))
        {
            piece.Alarms.Add(alarm);
        }
    }

    /// <summary>Stores the tracks that are still in view.</summary>
    public void Finish() => Add(double.PositiveInfinity, []);

    private sealed class Piece(TrackSighting first)
    {
        private readonly Portrait _portrait = new();
        private string? _label;
        private double _peak;

        public List<int> Ids { get; } = [first.Track];

        public List<PathPoint> Path { get; } = [];

        public SortedSet<long> Alarms { get; } = [];

        public bool HasMoved { get; private set; }

        public void Add(TrackSighting track)
        {
            var seen = track.Seen;
            Path.Add(track.At);
            (_label, _peak, HasMoved) = (track.Label, Math.Max(_peak, track.Score), track.HasMoved);
            if (Ids[^1] != seen.Id)
            {
                Ids.Add(seen.Id);
            }

            _portrait.Add(seen);
        }

        public TrackPiece Summary()
        {
            var portrait = _portrait.Finish();
            return new TrackPiece
            {
                Ids = [.. Ids.Distinct()],
                Path = PathSimplifier.Simplify(Path),
                Follows = first.Before,
                Label = _label,
                PeakScore = _peak,
                Alarms = [.. Alarms],
                Appearance = portrait?.Appearance,
                Thumbnail = portrait?.Thumbnail,
            };
        }
    }
}
