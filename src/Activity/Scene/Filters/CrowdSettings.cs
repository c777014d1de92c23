namespace ChangeDetection.Activity.Scene;

/// <summary>How the motion of a crowd is measured and scored.</summary>
internal sealed record CrowdSettings
{
    /// <summary>The fewest movers that make a crowd.</summary>
    public int MinMembers { get; init; } = 5;

    /// <summary>
    /// In usual speeds: the most that one member counts for, so that a single runner does not make a crowd.
    /// </summary>
    public double MaxSpeedRatio { get; init; } = 1.5;

    /// <summary>In seconds: the time constant of its filter.</summary>
    public double Memory { get; init; } = 0.5;

    /// <summary>The standard deviation of the divergence that independent movers at the usual speed give.</summary>
    public double MinDivergenceDeviation { get; init; } = 0.5;

    /// <summary>The same for the log speed ratio.</summary>
    public double MinSpeedDeviation { get; init; } = 0.25;

    /// <summary>In seconds: the window of the CUSUM that dates an event.</summary>
    public double Window { get; init; } = 6;
}
