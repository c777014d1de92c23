namespace ChangeDetection.Activity.Tracks;

/// <summary>
/// The summary of a track, or of a piece of one that is long or runs on into another file. Times are in seconds from
/// the start of the file that it is stored in.
/// </summary>
internal sealed record TrackPiece
{
    /// <summary>The identities that its object had, in order.</summary>
    public required IReadOnlyList<int> Ids { get; init; }

    /// <summary>Between its points, the object went nearly straight at an even pace.</summary>
    public required IReadOnlyList<PathPoint> Path { get; init; }

    /// <summary>The last point of the piece before, if there is one.</summary>
    public PathPoint? Follows { get; init; }

    public string? Label { get; init; }

    public double PeakScore { get; init; }

    /// <summary>
    /// What it was blamed for: in a clip, positions among the events; in a watch, incidents' numbers.
    /// </summary>
    public IReadOnlyList<long> Alarms { get; init; } = [];

    /// <summary>
    /// The mean direction of its <see cref="Embedding"/>s, scaled to fill a byte; null if it had none.
    /// </summary>
    public byte[]? Appearance { get; init; }

    /// <summary>A small JPEG file.</summary>
    public byte[]? Thumbnail { get; init; }

    public double Start => Path[0].Time;

    public double End => Path[^1].Time;

    /// <summary>The same with its times counted from so many seconds earlier.</summary>
    public TrackPiece Shifted(double seconds) => this with
    {
        Path = [.. Path.Select(point => point with { Time = point.Time + seconds })],
        Follows = Follows is { } before ? before with { Time = before.Time + seconds } : null,
    };

    /// <summary>This and the piece that follows it, as one.</summary>
    public TrackPiece Then(TrackPiece next) => this with
    {
        Ids = [.. Ids.Union(next.Ids)],
        Path = [.. Path, .. next.Path.Where(point => point.Time > End)],
        Label = next.Label ?? Label,
        PeakScore = Math.Max(PeakScore, next.PeakScore),
        Alarms = [.. Alarms.Union(next.Alarms)],
    };
}
