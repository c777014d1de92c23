namespace ChangeDetection.Activity.Alarms;

/// <summary>A peak of the score that raised no alarm. Times are in seconds from the start of its clip.</summary>
internal sealed record Moment
{
    /// <summary>How many of the most unusual moments a scan shows, counting its incidents.</summary>
    public const int Shown = 10;

    public required int Frame { get; init; }

    public required double Time { get; init; }

    public required double Onset { get; init; }

    public required double Score { get; init; }

    public required string Detector { get; init; }

    public required string Kind { get; init; }

    public required string Reason { get; init; }

    /// <summary>Of the objects responsible: left, top, width and height, in the input's own units.</summary>
    public required double[][] Boxes { get; init; }
}
