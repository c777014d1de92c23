namespace ChangeDetection.Vision.Tracking;

/// <summary>Where a blob of people side by side is cut.</summary>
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
}
