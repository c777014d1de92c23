namespace ChangeDetection.Vision.Tracking;

/// <summary>How tracks are started, followed and ended.</summary>
internal sealed record TrackerSettings
{
    /// <summary>In seconds. A walker is hidden behind a post for up to about a second.</summary>
    public float MaxGap { get; init; } = 1.2f;

    /// <summary>In working pixels: a smaller region starts no track.</summary>
    public float MinRegionArea { get; init; } = 12;

    /// <summary>
    /// A track that gets less than this share of its usual area from a merged region is hidden behind the others.
    /// </summary>
    public float MinVisibleShare { get; init; } = 0.2f;

    /// <summary>In seconds: the time constant of a track's velocity.</summary>
    public float VelocityMemory { get; init; } = 0.3f;

    /// <summary>In seconds: the time constant of its size.</summary>
    public float SizeMemory { get; init; } = 0.5f;

    /// <summary>In seconds: the same while it has only a share of a merged region, which is a poor measure.</summary>
    public float SharedSizeMemory { get; init; } = 3;

    /// <summary>In seconds: the time constant of its position meanwhile.</summary>
    public float SharedPositionMemory { get; init; } = 0.2f;

    /// <summary>
    /// In well-matched flow cells: with this much flow, it counts as much as the change of position does.
    /// </summary>
    public float EqualFlowWeight { get; init; } = 0.05f;

    /// <summary>In its own lengths: how far it must go to have travelled.</summary>
    public float MinTravel { get; init; } = 1.5f;

    /// <summary>In working pixels: the least for that, which is further than leaves sway.</summary>
    public float MinTravelPixels { get; init; } = 12;

    /// <summary>In its own lengths a second: slower than this is standing still.</summary>
    public float StillSpeed { get; init; } = 0.1f;

    /// <summary>In seconds: a track younger than this does not outlast a merge.</summary>
    public float ConfirmationTime { get; init; } = 0.5f;

    /// <summary>In an object's heights: how far to its side a fragment of it may lie.</summary>
    public float FragmentGapAcross { get; init; } = 0.1f;

    /// <summary>In its heights: how far above or below.</summary>
    public float FragmentGapDown { get; init; } = 0.5f;

    /// <summary>
    /// In the units of <see cref="Detections.MotionSimilarity.Difference"/>. A merged region's velocity is a blend.
    /// </summary>
    public float MaxMergedDifference { get; init; } = 3;

    /// <summary>The cost of pairing boxes that only touch, where 1 rules a pair out.</summary>
    public float DistanceCost { get; init; } = 0.6f;

    /// <summary>The cost for each unit of log area ratio.</summary>
    public float GrowthCost { get; init; } = 0.3f;

    /// <summary>The cost for each unit of <see cref="Detections.MotionSimilarity.Difference"/>.</summary>
    public float TurnCost { get; init; } = 0.25f;

    /// <summary>The cost of a colour that is a standard deviation or more from the track's.</summary>
    public float ColourCost { get; init; } = 0.2f;

    /// <summary>In levels: about how far the parts of one person are from their mean colour.</summary>
    public float ColourDeviation { get; init; } = 40;

    /// <summary>The cost of a track that is tentative.</summary>
    public float TentativeCost { get; init; } = 0.15f;

    /// <summary>The cost for each second that a track has been hidden.</summary>
    public float HiddenCost { get; init; } = 0.1f;

    /// <summary>In its longer side: how far an object may have leapt in one frame and keep its identity.</summary>
    public float RecoveryReach { get; init; } = 1.75f;

    /// <summary>The least ratio, then, of its area, its width and its height to what they were.</summary>
    public float MinRecoveryLikeness { get; init; } = 0.7f;

    /// <summary>In working pixels: the step over which a track's displacement is compared with its flow.</summary>
    public float CoherentStep { get; init; } = 2;

    /// <summary>By how many steps those that agree must outnumber the rest, for it to have moved as a whole.</summary>
    public int MinCoherentSteps { get; init; } = 3;
}
