using ChangeDetection.Activity.Rules;
using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Pipeline.Search;

/// <summary>The answer to a search.</summary>
/// <param name="Tracks">In the order that was asked for.</param>
/// <param name="HasMore">Whether the limit left some out.</param>
internal sealed record Found(IReadOnlyList<FoundTrack> Tracks, bool HasMore);

/// <summary>A whole stored track. Its times are in seconds from the start of the file in which it begins.</summary>
internal sealed record FoundTrack
{
    /// <summary>Names it within the index, until its results are made again.</summary>
    public required long Key { get; init; }

    /// <summary>Where it begins.</summary>
    public required IndexedFile File { get; init; }

    /// <summary>The identities that its object had, as in events.json. There is at least one.</summary>
    public required IReadOnlyList<int> Ids { get; init; }

    public required IReadOnlyList<PathPoint> Path { get; init; }

    public string? Label { get; init; }

    public double PeakScore { get; init; }

    public IReadOnlyList<long> Incidents { get; init; } = [];

    /// <summary>Where the search's condition held.</summary>
    public IReadOnlyList<Visit> Visits { get; init; } = [];

    /// <summary>From 0 to 1, if the search was by likeness.</summary>
    public double? Likeness { get; init; }

    /// <summary>The stored line that has its thumbnail: a file's key, and a position in that.</summary>
    public (long File, long At)? ThumbnailAt { get; init; }

    public bool HasThumbnail => ThumbnailAt is not null;

    public int Id => Ids[0];

    public string Camera => File.Camera;

    /// <summary>Its clip's folder within the output folder; null if it was seen live.</summary>
    public string? Clip => File.Clip;

    public string? Source => File.Source;

    public double Start => Path[0].Time;

    public double End => Path[^1].Time;

    public DateTime? StartTime => File.ClockAt(Start);

    public DateTime? EndTime => File.ClockAt(End);
}
