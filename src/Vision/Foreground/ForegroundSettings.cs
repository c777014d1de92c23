namespace ChangeDetection.Vision.Foreground;

/// <summary>How the short-term background is compared with a frame, and how it adapts.</summary>
internal sealed record ForegroundSettings
{
    /// <summary>
    /// In grey levels: a pixel is foreground past this, plus <see cref="ShareOfLevel"/> of its level.
    /// </summary>
    public float MinChange { get; init; } = 16;

    /// <summary>Shadows and reflections change bright ground by more than dark.</summary>
    public float ShareOfLevel { get; init; } = 0.04f;

    /// <summary>A pixel that varies must change by this many times its mean absolute deviation.</summary>
    public float MinDeviations { get; init; } = 4;

    /// <summary>In seconds: how quickly the level and deviation follow the uncovered view.</summary>
    public float Memory { get; init; } = 6;

    /// <summary>In seconds: foreground that neither changes nor is held becomes background after this long.</summary>
    public float AbsorptionTime { get; init; } = 2;

    /// <summary>
    /// With specks on more than this share of the frame, it is raining or snowing, and larger ones must go too.
    /// </summary>
    public float ClutterShare { get; init; } = 0.005f;

    /// <summary>In grey levels: a median departure that leaves too little contrast to see objects by.</summary>
    public float MaxResidual { get; init; } = 12;

    /// <summary>In grey levels: with no block further off than this, the pixel model's own learning keeps up.</summary>
    public float MinLocalLightChange { get; init; } = 2.5f;

    /// <summary>
    /// In samples: how far a block's gain is shrunk towards 1, so that one that is mostly hidden moves little.
    /// </summary>
    public float LocalLightShrinkage { get; init; } = 6;
}
