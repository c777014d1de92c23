using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>A file's place in its recording. Times are in seconds.</summary>
internal sealed record Segment
{
    /// <summary>The input's path.</summary>
    public required string Source { get; init; }

    /// <summary>From the end of the file before: 0 if it follows on, and below 0 if it repeats that end.</summary>
    public double Gap { get; init; }

    /// <summary>As its header has it; 0 for a file with no possible neighbour, which planning does not open.</summary>
    public double Length { get; init; }

    /// <summary>The clock time of its first frame. Null leaves that to its header.</summary>
    public DateTime? Start { get; init; }

    /// <summary>In words, where that time is from and in which zone it was taken, or why there is none.</summary>
    public string? Clock { get; init; }

    /// <summary>Where to begin, in a long file that only serves as a lead-in.</summary>
    public double From { get; init; }

    /// <summary>The path of the file after each, by its own path.</summary>
    public static Dictionary<string, string> Following(IReadOnlyList<Segment> segments) => segments
        .Zip(segments.Skip(1), (first, next) => KeyValuePair.Create(first.Source, next.Source))
        .DistinctBy(pair => pair.Key)
        .ToDictionary();

    /// <summary>With the header's time, unless there is a better one.</summary>
    public Segment OrCreatedAt(DateTime? created) =>
        Start is null && created is not null ? this with { Start = created, Clock = "creation_time, in UTC" } : this;

    /// <summary>With the time that the opened file states, unless there is a better one.</summary>
    public Segment OrAsStatedBy(IClip clip) =>
        Start is null && clip.Start is var (time, source) ? this with { Start = time, Clock = source } : this;

    /// <summary>The clock time of a frame, by its time in the file. Null also if a damaged time is years off.</summary>
    public DateTime? ClockAt(double time) => Math.Abs(time) < 1e9 ? Start?.AddSeconds(time) : null;
}
