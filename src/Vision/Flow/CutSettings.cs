namespace ChangeDetection.Vision.Flow;

/// <summary>When the flow shows a jump in time.</summary>
internal sealed record CutSettings
{
    /// <summary>
    /// The flow's mean confidence over that of the frame before. On real footage, cuts leave under half and a running
    /// crowd two thirds.
    /// </summary>
    public float MaxConfidenceRatio { get; init; } = 0.55f;

    /// <summary>
    /// The share of neighbouring cells that disagree. Cuts give over 37%, and a running crowd nearly as many.
    /// </summary>
    public float MinDisagreeingShare { get; init; } = 0.35f;

    /// <summary>In working pixels a frame: the difference of motion at which neighbouring cells disagree.</summary>
    public float Disagreement { get; init; } = 2;

    /// <summary>Less foreground than this, in pairs of cells, tells nothing.</summary>
    public int MinPairs { get; init; } = 40;
}
