namespace ChangeDetection.Activity.Formation;

/// <summary>When footage holds a formation, and how much of it is learned from.</summary>
internal sealed record FormationSettings
{
    public static readonly FormationSettings Default = new();

    /// <summary>How many frames the test for a formation looks at.</summary>
    public int MaxTestFrames { get; init; } = 6000;

    /// <summary>
    /// The largest coefficient of variation of the distances between neighbours. Beyond it, they are near to changing
    /// places.
    /// </summary>
    public double MaxVariation { get; init; } = 0.2;

    /// <summary>How far 9 sightings in 10 may be from a stream's path, as a share of its length.</summary>
    public double MaxWidth { get; init; } = 0.04;

    /// <summary>The least share of a stream's travel that must go one way.</summary>
    public double MinOneWay { get; init; } = 0.9;

    /// <summary>The largest relative change in the gaps between a stream's neighbours.</summary>
    public double MaxGapChange { get; init; } = 0.2;

    /// <summary>More footage than this adds time but no accuracy.</summary>
    public int MaxLearningFrames { get; init; } = 60_000;

    /// <summary>The most frames from which the members or the path are found.</summary>
    public int MaxLayoutFrames { get; init; } = 6000;

    /// <summary>
    /// The filter's first estimate rests on one frame, and if that was an outlier it takes two more to find out.
    /// </summary>
    public int SettlingFrames { get; init; } = 3;
}
