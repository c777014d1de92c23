namespace ChangeDetection.Activity.Regions;

/// <summary>When a part of the view is unlike training for long enough to count.</summary>
internal sealed record RegionSettings
{
    public static RegionSettings Default { get; } = new();

    /// <summary>
    /// In seconds: for how long a window must keep unlike the view, and keep changing. A walker has passed by then. So
    /// has a lost packet, which spoils the picture until the next keyframe, a second or two later.
    /// </summary>
    public double Lasting { get; init; } = 2.4;

    /// <summary>The share of training in which a window may have shown more, without that being normal.</summary>
    public double Rare { get; init; } = 0.005;

    /// <summary>
    /// As a share of a window's edges: the least excess that raises an alarm. The edge of a moving shadow adds up to
    /// about this much, while whatever hides the ground takes twice as much away.
    /// </summary>
    public double LeastExcess { get; init; } = 0.3;

    /// <summary>In the same units: the most that counts, which is about what wholly hiding the ground gives.</summary>
    public double MostExcess { get; init; } = 0.7;

    /// <summary>The share of training in which a window is taken to have shown nothing but noise.</summary>
    public double Quiet { get; init; } = 0.1;

    /// <summary>
    /// The change of log brightness, beyond that noise, at which a window is fully active. Smoke gives more.
    /// </summary>
    public double FullChange { get; init; } = 0.008;

    /// <summary>In seconds: the time constant of the change.</summary>
    public double ChangeMemory { get; init; } = 0.5;

    /// <summary>The share of a window that objects' boxes must cover to account for all that it shows.</summary>
    public double Covered { get; init; } = 0.5;

    /// <summary>
    /// In seconds: the time constant with which what keeps still, such as a parked car, joins the place.
    /// </summary>
    public double Settling { get; init; } = 5;

    /// <summary>
    /// In seconds: what a window shows this soon after a watch begins is taken to belong to the place.
    /// </summary>
    public double Opening { get; init; } = 1;

    /// <summary>
    /// The most unlikeness that is taken so. More is no flag or branch, but a view that is half gone.
    /// </summary>
    public double MostAtOpening { get; init; } = 0.7;
}
