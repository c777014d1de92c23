using ChangeDetection.Formats.Results;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Pipeline;

/// <summary>How to judge a clip, and what to write besides its scores and events.</summary>
public sealed record DetectionOptions : InputOptions
{
    /// <summary>Multiplies every score: above 1 gives more alarms, below 1 fewer.</summary>
    public double Sensitivity { get; init; } = 1;

    /// <summary>Whether to write overlay.mp4, the footage with the alarms drawn on it.</summary>
    public bool Overlay { get; init; }

    /// <summary>Whether to write objects.csv and explain.mp4, which show every object, believed or not.</summary>
    public bool Explain { get; init; }

    /// <summary>Whether to write clips/, a video of each incident with the overlay and 3 s either side.</summary>
    public bool Clips { get; init; }

    /// <summary>A file of zones, lines and rules: what to ignore, and what to raise an alarm for.</summary>
    public string? RulesPath { get; init; }

    /// <summary>Regions to leave out besides those of training, in the pixels of the first input.</summary>
    public IReadOnlyList<Box> Ignore { get; init; } = [];

    /// <summary>A picture of the view that is black where it is to be left out, besides any mask of training.</summary>
    public string? MaskPath { get; init; }

    /// <summary>What <see cref="RulesPath"/> held when the run began.</summary>
    internal RunRules? Rules { get; init; }

    /// <summary>Whether to write thumbnails/, a small picture of each event at its peak.</summary>
    internal bool Thumbnails { get; init; }

    /// <summary>Whether results keep their highest peaks that raised no alarm.</summary>
    internal bool Moments { get; init; }

    internal MediaChoice Media => new(Overlay, Clips, Thumbnails) { Explain = Explain };

    /// <summary>With what a report needs: thumbnails, and event clips unless there is an overlay.</summary>
    internal DetectionOptions ForReport() => this with { Thumbnails = true, Clips = Clips || !Overlay };

    /// <summary>What a report must know of a run with these options.</summary>
    internal ReportRun Report(string root) => new(root, Sensitivity, Media)
    {
        Zone = Zones.Find(TimeZone),
        ReadingArguments =
        [
            .. Argument("--fps", FrameRate),
            .. IgnoreTimestamps ? ["--ignore-timestamps"] : (string[])[],
            .. Argument("--stream", VideoStream),
            .. Argument("--columns", string.Join(',', Columns.Select(pair => $"{pair.Key}={pair.Value}"))),
            .. Argument("--time-zone", TimeZone),
        ],
    };

    internal override void Validate()
    {
        base.Validate();
        RequirePositive(Sensitivity, nameof(Sensitivity));
    }

    private static string[] Argument(string option, object? value) =>
        FormattableString.Invariant($"{value}") is { Length: > 0 } text ? [option, text] : [];
}
