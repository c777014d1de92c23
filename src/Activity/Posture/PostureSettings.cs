namespace ChangeDetection.Activity.Posture;

/// <summary>How outlines are learned, tracked and judged.</summary>
internal sealed record PostureSettings
{
    public static PostureSettings Default { get; } = new();

    /// <summary>How many of the leading tangent modes are judged. The rest are mostly limbs and noise.</summary>
    public int Modes { get; init; } = 3;

    /// <summary>Only scale and rotation are sampled, and their proposal is guided, so a few are enough.</summary>
    public int Particles { get; init; } = 8;

    /// <summary>In seconds: the least time between the outlines that are used. A fall takes several.</summary>
    public double Interval { get; init; } = 0.15;

    /// <summary>In seconds: for how long an outline must be abnormal. One that is badly cut out soon mends.</summary>
    public double Lasting { get; init; } = 1;

    /// <summary>In seconds: for how long after a merge or a split an outline is not to be trusted.</summary>
    public double Recovery { get; init; } = 0.2;

    /// <summary>The standard deviation of a landmark's noise, over the outline's centroid size.</summary>
    public double Noise { get; init; } = 0.025;

    /// <summary>The least standard deviation of a tangent coordinate or the rotation at a place.</summary>
    public double LeastShapeDeviation { get; init; } = 0.04;

    /// <summary>The same for the log scale: people differ in size by more than those in short footage.</summary>
    public double LeastScaleDeviation { get; init; } = 0.12;

    /// <summary>
    /// In seconds of outlines: what a place's row counts for in its prior, and the view in its row's.
    /// </summary>
    public double PriorWeight { get; init; } = 3;

    /// <summary>In standard deviations: an outline as far from the usual as this is ordinary.</summary>
    public double Ordinary { get; init; } = 2.5;

    /// <summary>Over the usual area: a smaller outline is that of a part.</summary>
    public double LeastArea { get; init; } = 0.3;

    /// <summary>Over the usual area: a larger outline is that of a group, or is a matter of size.</summary>
    public double MostArea { get; init; } = 1.8;

    /// <summary>Over the usual longer side: the same. No posture makes a body much longer.</summary>
    public double MostLength { get; init; } = 1.8;

    /// <summary>Over the same: a shorter outline is that of a part. Someone curled up is half as long.</summary>
    public double LeastLength { get; init; } = 0.45;

    /// <summary>No body changes its area by this factor from one outline to the next.</summary>
    public double AreaJump { get; init; } = 1.6;

    /// <summary>OL and TE over their means: a swinging arm or a passing shadow gives this much.</summary>
    public double OrdinaryInnovation { get; init; } = 2;

    /// <summary>In seconds of outlines: with fewer, no posture is learned.</summary>
    public double LeastSeconds { get; init; } = 8;

    /// <summary>Whether an area could be that of a body with the usual one, in any posture.</summary>
    public bool IsOneBody(double area, double usual) => area > LeastArea * usual && area < MostArea * usual;
}
