namespace ChangeDetection.Activity.Regions;

/// <summary>When a part of the view is unlike training for long enough to count.</summary>
internal sealed record RegionSettings
{
    public static RegionSettings Default { get; } = new();

    /// <summary>The share of training in which a window may have been more unlike the view, without that being normal.</summary>
    public double RareUnlikeness { get; init; } = 0.005;

    /// <summary>The same for its change, which only has to show that something is going on.</summary>
    public double RareChange { get; init; } = 0.1;

    /// <summary>The change of log brightness, beyond that, at which the unlikeness counts in full.</summary>
    public double FullChange { get; init; } = 0.05;

    /// <summary>In seconds: the time constant of the change.</summary>
    public double ChangeMemory { get; init; } = 0.5;

    /// <summary>The most excess of unlikeness that counts, so that nothing raises an alarm without lasting.</summary>
    public double MostExcess { get; init; } = 0.4;

    /// <summary>In seconds: the time constant over which the excess adds up.</summary>
    public double Memory { get; init; } = 4;

    /// <summary>In seconds: the time constant with which an alarm ends after its cause.</summary>
    public double Release { get; init; } = 1;

    /// <summary>
    /// In seconds: how long the greatest excess must last. A lost packet spoils the picture until the next keyframe,
    /// which cameras send every second or two.
    /// </summary>
    public double Lasting { get; init; } = 2.4;

    /// <summary>In seconds: what a window shows this soon after a watch begins is taken to belong to the place.</summary>
    public double Opening { get; init; } = 1;

    /// <summary>The most unlikeness that is taken so. More is no flag or branch, but a view that is half gone.</summary>
    public double MostAtOpening { get; init; } = 0.7;
}
