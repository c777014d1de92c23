namespace ChangeDetection.Activity.Scene;

/// <summary>The settings of the scene model and of its parts.</summary>
internal sealed record SceneSettings
{
    public static readonly SceneSettings Default = new();

    /// <summary>The settings with which the thresholds of a model of format 1 were found.</summary>
    public static readonly SceneSettings Format1 = new()
    {
        Filter = new() { JumpGate = double.PositiveInfinity },
        Trajectory = new() { JumpGate = double.PositiveInfinity },
    };

    /// <summary>Less motion than this, in seconds summed over the objects, does not show what is usual.</summary>
    public double MinMotion { get; init; } = 5;

    /// <summary>In usual lengths: the distance between places.</summary>
    public double PlaceSpacing { get; init; } = 0.7;

    /// <summary>
    /// In passing objects: the weight with which a place is shrunk towards its row, and a row towards the view.
    /// </summary>
    public double PlaceShrinkage { get; init; } = 2;

    /// <summary>
    /// In passing objects: the weight with which a heading's speed is shrunk towards that of its place.
    /// </summary>
    public double HeadingShrinkage { get; init; } = 2;

    /// <summary>In standard deviations. What the first pass finds this far out is left out of the second.</summary>
    public double OutlierZScore { get; init; } = 3.5;

    /// <summary>In seconds: for how long a mover that is lost in a crowd keeps its score.</summary>
    public double MotionHold { get; init; } = 0.25;

    /// <summary>In seconds: the same for a still object that someone walks in front of.</summary>
    public double StayHold { get; init; } = 1.2;

    /// <summary>Past this, and a third of the worst mover's value, it is the crowd that is abnormal.</summary>
    public double MinCrowdValue { get; init; } = 2;

    /// <summary>
    /// The share of the moving area that makes a stream going the wrong way. A scattering crowd has a third.
    /// </summary>
    public double MinWrongWayShare { get; init; } = 0.6;

    /// <summary>Where things mostly stand, the usual speed is taken to be this share of the scene's.</summary>
    public double MinSpeedShare { get; init; } = 0.1;

    /// <summary>
    /// The logarithm of the number of objects that pass for each false alarm, about 1,000. Under an exponential tail,
    /// the level that the worst of k times as many objects reaches as often is higher by ln k over this.
    /// </summary>
    public double LogObjectsPerAlarm { get; init; } = 7;

    /// <summary>
    /// In seconds: the time constant of the number of objects in view. An event that breaks into many pieces must not
    /// excuse itself at once.
    /// </summary>
    public double CountMemory { get; init; } = 10;

    public ClassSettings Classes { get; init; } = new();

    public MotionFilterSettings Filter { get; init; } = new();

    public TrajectorySettings Trajectory { get; init; } = new();

    public CrowdSettings Crowd { get; init; } = new();

    public MotionScorerSettings Motion { get; init; } = new();

    public PathScorerSettings Path { get; init; } = new();
}
