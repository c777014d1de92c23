namespace ChangeDetection.Vision.Detections;

/// <summary>Where a blob of people side by side is cut, and which blobs are one body.</summary>
internal sealed record BlobSettings
{
    /// <summary>A cut's column is at most this share of the lower of its two lobes.</summary>
    public float MaxNeckShare { get; init; } = 0.6f;

    /// <summary>
    /// The lower lobe is at least this share of the taller, so a wheel or a bag stays with its owner.
    /// </summary>
    public float MinLobeShare { get; init; } = 0.6f;

    /// <summary>In working pixels. Smaller lobes are noise.</summary>
    public float MinLobeHeight { get; init; } = 10;

    /// <summary>
    /// As a share of the view's height. On a camera whose usual object is this large, or that usually sees none, a blob
    /// of this length is one body near the lens. On any other, it is a crowd.
    /// </summary>
    public float Near { get; init; } = 0.25f;

    /// <summary>
    /// In such a body's lengths: the widest gap between its parts, where ground of its own colour cuts it.
    /// </summary>
    public float PartGap { get; init; } = 0.1f;

    /// <summary>
    /// The least share of its box that a body fills. Less is several things, or threads and branches.
    /// </summary>
    public float Solid { get; init; } = 0.25f;
}
