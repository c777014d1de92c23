namespace ChangeDetection.Activity.Formation;

/// <summary>How a formation's phases are found.</summary>
internal sealed record PhaseSettings
{
    public static readonly PhaseSettings Default = new();

    /// <summary>The most clusters that are tried.</summary>
    public int MaxPhases { get; init; } = 8;

    /// <summary>The most frames that are clustered.</summary>
    public int MaxSamples { get; init; } = 1500;

    /// <summary>
    /// Cutting up one even cloud scores at most about 0.7, so only real gaps between the clusters pass this.
    /// </summary>
    public double MinSilhouette { get; init; } = 0.75;

    /// <summary>In seconds: how far apart shapes are independent, when counting a phase's samples.</summary>
    public double CorrelationTime { get; init; } = 2;
}
