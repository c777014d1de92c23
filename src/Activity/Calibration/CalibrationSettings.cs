namespace ChangeDetection.Activity.Calibration;

/// <summary>How thresholds are found from the peaks of held-out footage.</summary>
internal sealed record CalibrationSettings
{
    public static readonly CalibrationSettings Default = new();

    /// <summary>
    /// The fewest peaks that a tail is fitted to, if there are so many. Fewer leave its scale uncertain.
    /// </summary>
    public int MinTailPeaks { get; init; } = 30;

    /// <summary>The tail also has at least this many incidents for each alarm that is allowed.</summary>
    public double IncidentsPerAlarm { get; init; } = 3;

    /// <summary>The most peaks that one incident gives the tail, so that a long one does not make it all.</summary>
    public int MaxPeaksOfIncident { get; init; } = 4;

    /// <summary>In peaks: the weight of the default scale in a tail with none. It falls to 0 in a full tail.</summary>
    public double PriorPeaks { get; init; } = 5;

    /// <summary>
    /// In nats for each unit of the tail's shape ξ: the rate of a Laplace prior on it. With 30 peaks, the tail stays
    /// exponential unless the evidence for a heavier one is near two standard errors.
    /// </summary>
    public double ShapePenalty { get; init; } = 10;

    /// <summary>The same rate, for estimating a shape that has passed that test.</summary>
    public double RefitPenalty { get; init; } = 3;

    /// <summary>
    /// The lightest tail, about that of a Gaussian. Footage cannot show that a statistic ends just above its peaks.
    /// </summary>
    public double MinShape { get; init; } = -0.1;

    /// <summary>The largest share of the footage that may be set aside as abnormal for standing above a gap.</summary>
    public double MaxSetAsideShare { get; init; } = 0.03;

    /// <summary>The chance of taking the highest normal peak for an abnormal one.</summary>
    public double Significance { get; init; } = 0.01;

    /// <summary>The share of a channel's ceiling that a real event can be relied on to reach.</summary>
    public double ReachableShare { get; init; } = 0.5;

    /// <summary>
    /// Up to this many incidents beyond that, and as many again for each alarm allowed, are odd visitors. More are
    /// what is normal there.
    /// </summary>
    public double MaxOddVisitors { get; init; } = 3;

    /// <summary>With fewer alarms than this to count, a correction for the channels together is mostly noise.</summary>
    public double MinCountableAlarms { get; init; } = 5;
}
