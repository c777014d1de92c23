namespace ChangeDetection.Activity.Pace;

/// <summary>How slowness is learned and judged.</summary>
internal sealed record PaceSettings
{
    public static PaceSettings Default { get; } = new();

    /// <summary>The confidence in its velocity that a mover needs to count.</summary>
    public double LeastConfidence { get; init; } = 0.3;

    /// <summary>In the scene's usual speeds: what is slower than this stands.</summary>
    public double Standing { get; init; } = 0.05;

    /// <summary>Over the scene's usual area: a smaller mover that lags may be a foot, or a flaw.</summary>
    public double PartArea { get; init; } = 0.5;

    /// <summary>The least standard deviation of the log speed at a place: about 15% of the usual speed.</summary>
    public double LeastDeviation { get; init; } = 0.07;

    /// <summary>In seconds of movers: what a place's row counts for in its prior.</summary>
    public double PriorWeight { get; init; } = 2;

    /// <summary>In seconds: for how long one object must be slow. Anyone may hesitate.</summary>
    public double Lasting { get; init; } = 2;

    /// <summary>In seconds: the memory of the sum over all movers.</summary>
    public double Memory { get; init; } = 1;

    /// <summary>
    /// In standard deviations: the most that one counts for in that sum, so that it cannot make a jam.
    /// </summary>
    public double MostOfOne { get; init; } = 3;

    /// <summary>In standard deviations: slowness up to this is ordinary.</summary>
    public double Ordinary { get; init; } = 2.5;
}
