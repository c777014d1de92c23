namespace ChangeDetection.Vision.Flow;

/// <summary>How optical flow is measured and weighted.</summary>
internal sealed record FlowSettings
{
    /// <summary>
    /// The levels of the pyramid. Each doubles the reach; four follow some 25 working pixels a frame.
    /// </summary>
    public int Levels { get; init; } = 4;

    /// <summary>
    /// In grey levels squared: the residual that noise and compression leave even in a perfect match.
    /// </summary>
    public float NoiseVariance { get; init; } = 10;

    /// <summary>
    /// Texture over residual is about the precision of the motion. This much, a tenth of a pixel, has confidence 1.
    /// </summary>
    public float FullPrecision { get; init; } = 100;

    /// <summary>
    /// In working pixels: how far a motion may be from the one before and still be consistent with it.
    /// </summary>
    public float ConsistentWithin { get; init; } = 1;

    /// <summary>The share of the motion's length that is added to that.</summary>
    public float ConsistentShare { get; init; } = 0.2f;

    /// <summary>The consistency of a clip's first motion, which has none before it.</summary>
    public float FirstConsistency { get; init; } = 0.35f;

    public JudderSettings Judder { get; init; } = new();

    public SmoothedFlowSettings Smoothing { get; init; } = new();

    public CutSettings Cuts { get; init; } = new();
}
