namespace ChangeDetection.Activity.Scene;

/// <summary>How a mover's state is scored against the priors of its place.</summary>
internal sealed record MotionScorerSettings
{
    /// <summary>The least standard deviation of speed, as a share of the usual speed.</summary>
    public double MinSpeedDeviation { get; init; } = 0.15;

    /// <summary>In its own heights a second: a slow walk.</summary>
    public double WalkingSpeed { get; init; } = 0.5;

    /// <summary>Over the usual area at a place: a smaller mover is likely to be a limb or a fleck.</summary>
    public double PartArea { get; init; } = 0.5;

    /// <summary>The least standard deviation of the logarithms of size and rigidity.</summary>
    public double MinSizeDeviation { get; init; } = 0.12;

    /// <summary>
    /// In standard deviations: about how far the zero-velocity prior holds a walker's posterior speed below its true
    /// one.
    /// </summary>
    public double SpeedOffset { get; init; } = 1;

    /// <summary>
    /// In standard deviations. A false match can give any speed at all, which must not make up for its lack of weight.
    /// </summary>
    public double MaxSpeedZScore { get; init; } = 16;

    /// <summary>In passing objects: with this few, the variance of the usual speed is about doubled.</summary>
    public double SpeedPriorPasses { get; init; } = 5;

    /// <summary>
    /// The weight of the nats of width. Sizes are correlated, and measured worse than speed, so each counts for less
    /// than 1.
    /// </summary>
    public double WidthWeight { get; init; } = 0.6;

    /// <summary>The weight of the nats of width over height.</summary>
    public double AspectWeight { get; init; } = 0.3;

    /// <summary>The weight of the nats of height.</summary>
    public double HeightWeight { get; init; } = 0.1;

    /// <summary>The weight of the nats of rigidity.</summary>
    public double RigidityWeight { get; init; } = 0.6;

    /// <summary>The weight of the nats of heading.</summary>
    public double HeadingWeight { get; init; } = 1;

    /// <summary>The weight of the nats of place.</summary>
    public double PlaceWeight { get; init; } = 0.1;

    /// <summary>In nats. A walker in a long coat is rigid too, so that alone must not raise an alarm.</summary>
    public double MaxRigidityNats { get; init; } = 4;

    /// <summary>In nats: how rare a heading must be before time spent in it adds to its CUSUM.</summary>
    public double HeadingAllowance { get; init; } = 1.5;

    /// <summary>In nats: the same for a place.</summary>
    public double PlaceAllowance { get; init; } = 2.5;

    /// <summary>In objects: added to the count of those that passed a place.</summary>
    public double PlacePseudoCount { get; init; } = 0.25;

    /// <summary>In nats: the most that the look of the ground adds to, or takes from, the rarity of a place.</summary>
    public double MaxGroundNats { get; init; } = 3;

    /// <summary>
    /// In multiples of its mean at the place: what a frame's squared innovation must exceed to add to a CUSUM.
    /// </summary>
    public double InnovationThreshold { get; init; } = 10;

    /// <summary>In the same units: the most that one frame counts for.</summary>
    public double MaxInnovation { get; init; } = 60;

    /// <summary>In seconds: the window of the CUSUMs of heading and place.</summary>
    public double LastingWindow { get; init; } = 3;

    /// <summary>In seconds: the window of the CUSUMs of OL and TE.</summary>
    public double SuddenWindow { get; init; } = 0.4;
}
