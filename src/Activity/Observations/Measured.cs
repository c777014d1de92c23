namespace ChangeDetection.Activity;

/// <summary>What an observation measures beyond its position. A scorer uses what there is.</summary>
[Flags]
internal enum Measured
{
    /// <summary>A bare point.</summary>
    None = 0,

    /// <summary>A bounding box.</summary>
    Box = 1,

    /// <summary>A foreground area, and whether the edge of the frame cuts it.</summary>
    Area = 2,

    /// <summary>Velocities from optical flow, with their weights and dispersion.</summary>
    Flow = 4,

    /// <summary>Whether it came here by moving. Without this, an object is taken to be real.</summary>
    Travel = 8,

    /// <summary>The look of the ground under it.</summary>
    Ground = 16,
}
