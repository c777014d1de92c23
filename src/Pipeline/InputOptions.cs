using ChangeDetection.Formats.Results;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Pipeline;

/// <summary>What training and detection both need to know of their inputs.</summary>
public abstract record InputOptions
{
    internal const int FirstYear = 1900;
    internal const int LastYear = 2999;

    private protected InputOptions()
    {
    }

    /// <summary>
    /// The frames a second of inputs with no times of their own: frame folders, tables, bare streams.
    /// </summary>
    public double? FrameRate { get; init; }

    /// <summary>Whether to count times from <see cref="FrameRate"/>, which must be set, in every input.</summary>
    public bool IgnoreTimestamps { get; init; }

    /// <summary>Which of a file's video streams to read, from 0. By default it is the main one.</summary>
    public int? VideoStream { get; init; }

    /// <summary>Whether to decode every frame, even where keyframes and packets show that nothing happens.</summary>
    public bool EveryFrame { get; init; }

    /// <summary>A table's own heading for any of frame, id, x, y, time, width and height.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>Of several cameras among the inputs, the one to take: its folder, or the start of its names.</summary>
    public string? Camera { get; init; }

    /// <summary>Whether the files are one recording. Null goes by their clock times and their pictures.</summary>
    public bool? Continuous { get; init; }

    /// <summary>
    /// When the first recording began, in place of what its files say. One of unspecified kind is in
    /// <see cref="TimeZone"/>.
    /// </summary>
    public DateTime? StartTime { get; init; }

    /// <summary>The zone of the times in files' names: an IANA name, an offset such as "+02:00", or "local".</summary>
    public string? TimeZone { get; init; }

    /// <summary>The same inputs and seed give the same output.</summary>
    public int Seed { get; init; }

    /// <summary>Told, from any thread, what share of the work is done, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The most clips to work on at once, where there are several. Results do not depend on it.</summary>
    public int Jobs { get; init; } = Environment.ProcessorCount;

    internal ReadingOptions Reading =>
        new() { FrameRate = FrameRate, IgnoreTimestamps = IgnoreTimestamps, Stream = VideoStream };

    internal string[] AssumedRateWarnings(double frameRate) => FrameRate is null
        ? [FormattableString.Invariant($"has no times; assuming {frameRate:0.###} frames a second (see --fps)")]
        : [];

    internal virtual void Validate()
    {
        RequirePositive(FrameRate ?? 1, nameof(FrameRate));
        RequirePositive(Jobs, nameof(Jobs));
        ArgumentOutOfRangeException.ThrowIfNegative(VideoStream ?? 0, nameof(VideoStream));
        if (IgnoreTimestamps && FrameRate is null)
        {
            throw new ArgumentException($"{nameof(IgnoreTimestamps)} needs a {nameof(FrameRate)}.");
        }

        if (StartTime?.Year is < FirstYear or > LastYear)
        {
            throw new ArgumentOutOfRangeException(nameof(StartTime), StartTime, "No camera filmed then.");
        }

        if (TimeZone is not null && Zones.Find(TimeZone) is null)
        {
            throw new ArgumentOutOfRangeException(nameof(TimeZone), TimeZone, "There is no such time zone.");
        }
    }

    private protected static void RequirePositive(double value, string name)
    {
        if (!(value > 0 && double.IsFinite(value)))
        {
            throw new ArgumentOutOfRangeException(name, value, "It must be a number above 0.");
        }
    }
}
