namespace ChangeDetection.Vision.Flow;

/// <summary>How flow is averaged over time, and how dropped frames are recognised in it.</summary>
internal sealed record SmoothedFlowSettings
{
    /// <summary>In seconds: about one step of a walker.</summary>
    public float Memory { get; init; } = 0.45f;

    /// <summary>A cell has jumped when its step is this many times the one that its smoothed flow predicts.</summary>
    public float MinStepRatio { get; init; } = 1.5f;

    /// <summary>
    /// The share of the moving cells, by weight, that must jump at once for frames to have been dropped.
    /// </summary>
    public float MinJumpedShare { get; init; } = 0.7f;

    /// <summary>In well-matched cells: less motion than this says nothing of dropped frames.</summary>
    public float MinWeight { get; init; } = 5;
}
