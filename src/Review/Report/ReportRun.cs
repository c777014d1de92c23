using ChangeDetection.Formats.Results;
using ChangeDetection.Review.Clips;

namespace ChangeDetection.Review.Report;

/// <summary>How the results in a report were made.</summary>
/// <param name="Root">The output folder.</param>
/// <param name="Sensitivity">What the scores were multiplied by.</param>
/// <param name="Media">What was asked for. Other videos in the folder may show another run's events.</param>
internal sealed record ReportRun(string Root, double Sensitivity, MediaChoice Media)
{
    /// <summary>In which to show the time of day; null for UTC.</summary>
    public TimeZoneInfo? Zone { get; init; }

    /// <summary>The page's title and the line under it; null to have those of its recordings.</summary>
    public IReadOnlyList<string>? Heading { get; init; }

    /// <summary>A message for each input that failed.</summary>
    public IReadOnlyList<string> Errors { get; init; } = [];

    /// <summary>The model's file, for the command that adds marks to it.</summary>
    public string? ModelPath { get; init; }

    /// <summary>The options with which the footage was read, which that command needs too.</summary>
    public IReadOnlyList<string> ReadingArguments { get; init; } = [];

    /// <summary>What is listed after the incidents, though it raised no alarm.</summary>
    public IReadOnlyList<PlacedMoment> Moments { get; init; } = [];

    /// <summary>Relative to the page; null unless the file was asked for and is there.</summary>
    public string? Address(bool wasAsked, ClipResult clip, string name) =>
        wasAsked && File.Exists(Path.Combine(clip.Folder, name))
            ? string.Join('/', $"{clip.NameIn(Root)}/{name}".Split('/').Select(Uri.EscapeDataString))
            : null;

    public string ZoneOf(DateTime time) =>
        time.Kind == DateTimeKind.Utc ? $"Times are in {Zone?.Id ?? "UTC"}" : "Times are the recorder's own";
}
