namespace ChangeDetection.Media.Video;

/// <summary>What a user may say about how footage is to be read.</summary>
internal sealed record ReadingOptions
{
    /// <summary>The rate of footage that has no timestamps. A bare stream may state its own.</summary>
    public double? FrameRate { get; init; }

    /// <summary>Whether to count times from the frame rate even where there are timestamps.</summary>
    public bool IgnoreTimestamps { get; init; }

    /// <summary>Which of a file's video streams to read, from 0; null for the main one.</summary>
    public int? Stream { get; init; }

    /// <summary>For an input that is timed by its own stamps: a warning if a frame rate was given for it.</summary>
    public string[] UnusedRateWarnings(double stampedRate) => FrameRate is null
        ? []
        :
        [
            FormattableString.Invariant($"--fps was not used, since its timestamps give {stampedRate:0.##} frames ")
            + "a second; if they are wrong, add --ignore-timestamps",
        ];
}
