namespace ChangeDetection.Activity.Scene;

/// <summary>When movers are divided into classes, such as walkers and vehicles.</summary>
internal sealed record ClassSettings
{
    /// <summary>The most classes that are tried.</summary>
    public int MaxClasses { get; init; } = 3;

    /// <summary>The fewest tracks that make a class. A cyclist or two in training must not become normal.</summary>
    public int MinTracks { get; init; } = 6;

    /// <summary>The same as a share of all tracks, for long footage.</summary>
    public double MinTrackShare { get; init; } = 0.02;

    /// <summary>
    /// The least ratio of two classes' median speeds. Groups are wider than single walkers but no faster, and as a
    /// class they would make a cart's size normal.
    /// </summary>
    public double MinSpeedRatio { get; init; } = 1.8;

    /// <summary>In pooled standard deviations: the least distance between two classes' mean sizes.</summary>
    public double MinSeparation { get; init; } = 4;

    /// <summary>The least standard deviation of a class's log width and log height.</summary>
    public double MinDeviation { get; init; } = 0.12;

    /// <summary>The posterior probability from which a mover counts towards the speed and size of a class.</summary>
    public double MinMembership { get; init; } = 0.9;

    /// <summary>In seconds of a track: how often its size is sampled.</summary>
    public double SampleInterval { get; init; } = 0.5;

    /// <summary>The most samples that are kept.</summary>
    public int MaxSamples { get; init; } = 4000;
}
