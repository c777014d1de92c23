namespace ChangeDetection.Vision.Foreground;

/// <summary>When a frame differs from the empty view. Levels are grey levels, from 0 to 255.</summary>
internal sealed record ForegroundSettings
{
    public static ForegroundSettings Default { get; } = new();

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

    /// <summary>
    /// The share of the view's edges that must be slightly out of place for the camera to be shaking.
    /// </summary>
    public float OutOfRegister { get; init; } = 0.12f;

    /// <summary>In seconds: how quickly the view follows the ground that is seen.</summary>
    public float Memory { get; init; } = 15;

    /// <summary>The largest change of gain from one cell to the next that is light, and not an edge.</summary>
    public float LightStep { get; init; } = 0.12f;

    /// <summary>In levels: what may be left in a cell of bare ground once its gain is taken out.</summary>
    public float GroundResidual { get; init; } = 3;

    /// <summary>
    /// The least correlation with the view's texture at which cells that edges shut off are lit ground.
    /// </summary>
    public float LeastCorrelation { get; init; } = 0.3f;

    /// <summary>The same over the root of their number: what chance seldom gives.</summary>
    public float ChanceCorrelation { get; init; } = 1.1f;

    /// <summary>In levels: how far the chroma may move where the light has doubled, or gone.</summary>
    public float Tint { get; init; } = 25;

    /// <summary>The share of the view over which flakes must be seen to be weather.</summary>
    public float WeatherExtent { get; init; } = 0.4f;

    /// <summary>In seconds: for how long weather is taken to go on after it was last seen.</summary>
    public float WeatherMemory { get; init; } = 2;
}
