using ChangeDetection.Activity;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline.Observing;

namespace ChangeDetection.Pipeline.Inputs;

/// <summary>A table of tracks, or of detections that are linked into tracks as they are read.</summary>
internal sealed class TableClip : IClip
{
    /// <summary>What video most often has, for a table that does not say.</summary>
    public const double UsualFrameRate = 25;

    private const string CornersForSizes =
        "its fifth and sixth columns were read as MOTChallenge's width and height, but look like a second corner. "
        + "If they are, give it a header that starts with frame,id,x1,y1,x2,y2";

    private readonly TrackTable _table;

    public TableClip(string path, InputOptions options, double usualFrameRate)
    {
        var frameRate = options.FrameRate ?? usualFrameRate;
        var columns = options.IgnoreTimestamps
            ? new Dictionary<string, string>(options.Columns) { ["time"] = "none" }
            : options.Columns;
        _table = TrackTable.Open(path, new TrackTableOptions { FramesPerSecond = frameRate, Columns = columns });
        Warnings =
        [
            .. _table.HasTimes ? options.Reading.UnusedRateWarnings(FrameRate) : options.AssumedRateWarnings(frameRate),
            .. _table.HasDepth ? ["has three coordinates, but z is not read: only x and y are judged"] : (string[])[],
            .. _table.HasCornersForSizes ? [CornersForSizes] : (string[])[],
        ];
    }

    public double? Duration => _table.Seconds;

    public double FrameRate => _table.FramesPerSecond;

    public (DateTime Time, string Source)? Start => _table.StartTime is { } time
        ? (time, time.Kind == DateTimeKind.Utc ? "the table's times, in UTC" : "the table's times, as written")
        : null;

    public (double Across, double Down) ToSource => (1, 1);

    public IReadOnlyList<string> Warnings { get; }

    /// <inheritdoc cref="TrackTable.Labels"/>
    public IReadOnlyCollection<string> Labels => _table.Labels;

    /// <inheritdoc cref="TrackTable.View"/>
    public Box? View => _table.View;

    /// <inheritdoc cref="TrackTable.Extent"/>
    public Box Extent => _table.Extent;

    public IEnumerable<Sample> Samples() => Snapshots().Select(tracks => new Sample(tracks.Time, Tracks: tracks));

    public IEnumerable<Snapshot> Snapshots()
    {
        var tracks =
            _table.HasIdentities ? _table.Snapshots() : DetectionLinker.Link(_table.Snapshots(), _table.Extent);
        return Labels.Count > 0 ? LabelVote.Apply(tracks) : tracks;
    }
}
