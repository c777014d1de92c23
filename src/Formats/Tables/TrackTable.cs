using ChangeDetection.Activity;

namespace ChangeDetection.Formats.Tables;

/// <summary>
/// A table of tracks in any of the formats in docs/tables.md. Opening it reads it once, to check its rows and take
/// its measure. Each pass over its snapshots reads it again, streaming if it is sorted by frame.
/// </summary>
internal sealed class TrackTable
{
    // In Unix time, the years 1980 and 2200. Other numbers are seconds from some start.
    private const double FirstClockTime = 315_532_800;
    private const double LastClockTime = 7_258_118_400;

    // Fewer boxes than this may all be near the top left by chance.
    private const int FewestForCorners = 10;

    // More names than this are no classes. TrackMate's LABEL column has one for each row.
    private const int MostLabels = 100;

    private readonly HashSet<string> _labels = new(StringComparer.OrdinalIgnoreCase);
    private readonly string _path;
    private readonly IEnumerable<TrackRow> _rows;
    private readonly TrackIds _ids = new();
    private TrackRow _first = new(0, int.MaxValue, double.NaN, null, null);
    private TrackRow _last = new(0, -1, double.NaN, null, null);
    private bool _isSorted = true;
    private bool? _hasIdentities;
    private Box? _extent;
    private string? _firstZ;
    private long _boxes;
    private bool _mayBeCorners;

    private TrackTable(string path, IEnumerable<TrackRow> rows, double framesPerSecond, bool isMot)
    {
        (_path, _rows, _mayBeCorners) = (path, rows, isMot);
        var gaps = Survey();
        var (frames, seconds) = (_last.Frame - _first.Frame - gaps.Frames, _last.Time - _first.Time - gaps.Seconds);
        FramesPerSecond = frames > 0 && seconds > 0 ? frames / seconds : framesPerSecond;
        Seconds = ((FrameCount - gaps.Frames) / FramesPerSecond) + gaps.Seconds;
    }

    /// <summary>False for bare detections, whose ids only count the objects within a frame.</summary>
    public bool HasIdentities => _hasIdentities ?? true;

    /// <summary>Whether times come from the table, and not from the frame rate in the options.</summary>
    public bool HasTimes => !double.IsNaN(_first.Time);

    /// <summary>The clock time of frame 0, if the times are dates or Unix times. In UTC if the zone is known.</summary>
    public DateTime? StartTime => TimeOfFrameZero() is >= FirstClockTime and < LastClockTime and var seconds
        ? DateTime.SpecifyKind(
            DateTime.UnixEpoch.AddMilliseconds(Math.Round(1e3 * seconds)),
            _first.IsWallTime ? DateTimeKind.Unspecified : DateTimeKind.Utc)
        : null;

    /// <summary>Whether it has a third coordinate that varies. Only x and y are read.</summary>
    public bool HasDepth { get; private set; }

    /// <summary>Whether it was read as MOTChallenge, though every box's size looks like a second corner.</summary>
    public bool HasCornersForSizes => _mayBeCorners && _boxes >= FewestForCorners;

    /// <summary>What its objects are called; none if it does not say.</summary>
    public IReadOnlyCollection<string> Labels => _labels.Count > MostLabels ? [] : _labels;

    /// <summary>The whole view in its units, if its format implies one.</summary>
    public Box? View { get; private init; }

    /// <summary>The mean rate, apart from gaps in the times.</summary>
    public double FramesPerSecond { get; }

    /// <summary>Its length, with the gaps.</summary>
    public double Seconds { get; }

    /// <summary>The first frame with a row. Those before it are empty snapshots.</summary>
    public int FirstFrame => _first.Frame;

    public int FrameCount => _last.Frame + 1;

    /// <summary>The smallest box around all the objects of all frames.</summary>
    public Box Extent => _extent ?? default;

    /// <summary>Whether a file's name is that of a table, and not of a video.</summary>
    public static bool IsTable(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or ".tab" or ".psv";

    public static TrackTable Open(string path, TrackTableOptions options)
    {
        if (YoloLabels.Of(path) is { } labels)
        {
            return new TrackTable(path, labels.Rows(), options.FramesPerSecond, isMot: false)
            {
                View = YoloLabels.View,
            };
        }

        var heads = TableHead.Read(path);
        var poses = DeepLabCutRows.TryRead(path, heads, options.LeastLikelihood);
        var boxes = poses is null ? MotChallengeRows.TryRead(path, heads) : null;
        var rows = poses ?? boxes ?? NamedTrackRows.Read(path, heads, options);
        return new TrackTable(path, rows, options.FramesPerSecond, isMot: boxes is not null);
    }

    /// <summary>The text that an id stands for, or null when the table gave it as a number.</summary>
    public string? NameOf(int id) => _ids.NameOf(id);

    /// <summary>A snapshot for every frame from 0 to the last with a row, with its objects in order of id.</summary>
    public IEnumerable<Snapshot> Snapshots()
    {
        var origin = TimeOfFrameZero();
        var previous = new Snapshot(-1, 0, []);
        foreach (var rows in Frames())
        {
            var frame = rows[0].Frame;
            var time = HasTimes ? rows.Min(row => row.Time) - origin : frame / FramesPerSecond;
            if (previous.Frame >= 0 && time <= previous.Time)
            {
                throw Error(rows[0], $"the time of frame {frame} is not after that of frame {previous.Frame}. "
                    + "To go by the frame rate instead, give --columns time=none");
            }

            if (frame - previous.Frame > TableLimits.EmptyFramesInARow)
            {
                throw Error(rows[0], $"frame {frame} follows over {TableLimits.EmptyFramesInARow} frames with no row");
            }

            var start = Math.Max(previous.Frame, 0);
            for (var empty = previous.Frame + 1; empty < frame; empty++)
            {
                var between = previous.Time + ((time - previous.Time) * (empty - start) / (frame - start));
                yield return new Snapshot(empty, HasTimes ? between : empty / FramesPerSecond, []);
            }

            previous = new Snapshot(frame, time, Objects(rows));
            yield return previous;
        }
    }

    /// <summary>A clock that plausibly started at frame 0 is kept. Any other is shifted to do so.</summary>
    private double TimeOfFrameZero()
    {
        var lead = _first.Frame / FramesPerSecond;
        return _first.Time > lead / 2 && _first.Time < lead * 2 ? 0 : _first.Time - lead;
    }

    // Returns the gaps in the times.
    private (long Frames, double Seconds) Survey()
    {
        var (count, rate) = (0L, new FrameRateMeter());
        foreach (var row in _rows)
        {
            rate.Add(row.Frame, row.Time);
            _isSorted &= row.Frame >= _last.Frame;
            if (++count > TableLimits.UnsortedRows && !_isSorted)
            {
                throw Error(row, $"over {TableLimits.UnsortedRows} rows are too many to sort. Sort them by frame");
            }

            _first = row.Frame < _first.Frame || (row.Frame == _first.Frame && row.Time < _first.Time) ? row : _first;
            _last = row.Frame > _last.Frame || (row.Frame == _last.Frame && row.Time < _last.Time) ? row : _last;
            var hasIdentity = row.Id is not "" && _ids.Add(row.Id);
            if (_ids.NameCount > TableLimits.TextIds)
            {
                throw Error(row, $"there are over {TableLimits.TextIds} different ids that are not numbers");
            }

            if (row.Place is { } place)
            {
                Include(place.ToBox());
                _labels.UnionWith(row.Label is { } label && _labels.Count <= MostLabels ? [label] : []);
                HasDepth = HasDepth || (!NumberStyle.IsMissing(row.Z) && row.Z != (_firstZ ??= row.Z));
                _hasIdentities = _hasIdentities is true || hasIdentity;
            }
        }

        if (count == 0)
        {
            throw new InvalidDataException($"{_path}: has a header but no rows.");
        }

        _ids.Close();
        if (HasTimes && !_isSorted)
        {
            rate = new FrameRateMeter();
            foreach (var (frame, time) in _rows.Select(row => (row.Frame, row.Time)).Order())
            {
                rate.Add(frame, time);
            }
        }

        return rate.Gaps();
    }

    private void Include(Box box)
    {
        _boxes++;
        _mayBeCorners &= MotChallengeRows.MayBeCorners(box);
        var old = _extent ?? box;
        var (left, top) = (Math.Min(old.X, box.X), Math.Min(old.Y, box.Y));
        _extent = new Box(left, top, Math.Max(old.Right, box.Right) - left, Math.Max(old.Bottom, box.Bottom) - top);
    }

    /// <summary>The rows of each frame that has any, in one list that is used again.</summary>
    private IEnumerable<List<TrackRow>> Frames()
    {
        var rows = new List<TrackRow>();
        foreach (var row in _isSorted ? _rows : _rows.Select(row => row with { Z = "" }).OrderBy(row => row.Frame))
        {
            if (rows.Count > 0 && row.Frame != rows[0].Frame)
            {
                yield return rows;
                rows.Clear();
            }

            if (rows.Count == TableLimits.ObjectsInFrame)
            {
                throw Error(row, $"frame {row.Frame} has more than the limit of {TableLimits.ObjectsInFrame} objects");
            }

            rows.Add(row);
        }

        if (rows.Count > 0)
        {
            yield return rows;
        }
    }

    private List<SeenObject> Objects(List<TrackRow> rows)
    {
        var objects = new List<SeenObject>(rows.Count);
        var seen = rows.Where(row => row.Place is not null)
            .Select(row => (Id: _ids.NumberOf(row.Id), Place: row.Place!.Value, Row: row))

            // Among tracks, a row with no identity is a detection that the tracker has not confirmed.
            .Where(item => !HasIdentities || item.Id != TrackIds.None)
            .OrderBy(item => (item.Id, item.Place.X, item.Place.Y));
        foreach (var (id, place, row) in seen)
        {
            var next = new SeenObject(HasIdentities ? id : objects.Count, place.X, place.Y, place.ToBox());
            if (objects.Count == 0 || objects[^1].Id != next.Id)
            {
                objects.Add(next.WithLabel(
                    Labels.Count > 0 && _labels.TryGetValue(row.Label ?? "", out var label) ? label : null));
            }
            else if (objects[^1] with { Features = default } != next)
            {
                var lines = rows.Where(other => _ids.NumberOf(other.Id) == id).Select(other => other.Line);
                throw Error(row, $"id {Table.Quote(row.Id!)} is in two places in one frame, on lines "
                    + string.Join(" and ", lines.Take(2)));
            }
        }

        return objects;
    }

    private InvalidDataException Error(TrackRow row, string cause) =>
        new($"{row.File ?? _path}, line {row.Line}: {cause}.");
}
