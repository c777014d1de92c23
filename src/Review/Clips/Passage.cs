using static System.FormattableString;

namespace ChangeDetection.Review.Clips;

/// <summary>
/// A video of one alarm, or of several whose margins overlap, so that there is only ever one encoder at work however
/// closely alarms follow one another. Times are in seconds from the start of the file in whose folder it lies.
/// </summary>
internal sealed record Passage
{
    public const string FolderName = ".passages";

    public required int Number { get; init; }

    /// <summary>Its first frame's time, which is below 0 if that is from the file before.</summary>
    public required double From { get; init; }

    /// <summary>Its last frame's time.</summary>
    public required double To { get; init; }

    public string PathIn(string folder) => Path.Combine(folder, FolderName, Invariant($"{Number}.mp4"));
}
