namespace ChangeDetection.Vision.Silhouettes;

/// <summary>When a frame differs from the empty view. Levels are grey levels, from 0 to 255.</summary>
internal sealed record SilhouetteSettings
{
    public static SilhouetteSettings Default { get; } = new();

    /// <summary>In levels: the least change of luma that counts.</summary>
    public float LeastLumaChange { get; init; } = 10;

    /// <summary>Added to that, as a share of the luma: light changes bright ground by more than dark.</summary>
    public float ShareOfLuma { get; init; } = 0.06f;

    /// <summary>The same for ground that darkens in colour footage, where an object would change its hue too.</summary>
    public float ShadowShare { get; init; } = 0.2f;

    /// <summary>In levels: the least change of chroma that counts.</summary>
    public float LeastChromaChange { get; init; } = 7;

    /// <summary>A restless pixel must change by this many times its mean departure.</summary>
    public float Spreads { get; init; } = 3;

    /// <summary>In tolerances, from 1 to 2: the mean departure of a pixel and its neighbours that counts.</summary>
    public float LeastDeparture { get; init; } = 1.1f;

    /// <summary>In pixels: how far an edge of the view may be out of place.</summary>
    public float Misregistration { get; init; } = 0.3f;

    /// <summary>In pixels: the side of the square within which leaves and waves move about.</summary>
    public int Sway { get; init; } = 9;

    /// <summary>In seconds: how quickly the view follows the ground that is seen.</summary>
    public float Memory { get; init; } = 15;

    /// <summary>The largest change of gain from one cell to the next that is light, and not an edge.</summary>
    public float LightStep { get; init; } = 0.12f;

    /// <summary>In levels: what may be left in a cell of bare ground once its gain is taken out.</summary>
    public float GroundResidual { get; init; } = 3;
}
