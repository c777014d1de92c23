namespace ChangeDetection.Activity.Scene;

/// <summary>How an object's path and stays are scored against the priors of its place.</summary>
internal sealed record PathScorerSettings
{
    /// <summary>The least standard deviation of a path's log distance from a straight line: a factor of 1.35.</summary>
    public double MinPathDeviation { get; init; } = 0.3;

    /// <summary>In seconds: the least that is taken for the mean stop at a place.</summary>
    public double MinMeanStop { get; init; } = 0.7;

    /// <summary>In seconds: the same for the time within a few lengths.</summary>
    public double MinMeanLoiter { get; init; } = 2;

    /// <summary>
    /// Below this share of the usual area here, a track is living on leaves, or on a patch that it left behind.
    /// </summary>
    public double MinAreaShare { get; init; } = 0.4;

    /// <summary>In mean stays: a stay scores 0 up to this length.</summary>
    public double StayAllowance { get; init; } = 3;
}
