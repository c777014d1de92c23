namespace ChangeDetection.Activity.Occupancy;

/// <summary>How the fullness of each place is judged.</summary>
internal sealed record OccupancySettings
{
    public static OccupancySettings Default { get; } = new();

    /// <summary>
    /// In seconds: coverage is averaged over about this long, so that a single frame's fault is lost.
    /// </summary>
    public double Memory { get; init; } = 1;

    /// <summary>In seconds: the same while it falls, so that an alarm ends with its cause.</summary>
    public double Release { get; init; } = 0.25;

    /// <summary>
    /// In cells: the least standard deviation of the occupied area. A figure a tenth of the frame high occupies about
    /// three.
    /// </summary>
    public double LeastDeviation { get; init; } = 0.4;

    /// <summary>
    /// The least standard deviation of a window, over that typical of its size. Where things go about, a place that
    /// short footage shows empty is not for that reason forbidden.
    /// </summary>
    public double Pooling { get; init; } = 0.7;

    /// <summary>In standard deviations: the fullest of the wide windows is usually this far out.</summary>
    public double OrdinaryWide { get; init; } = 1.5;

    /// <summary>
    /// The same for the small ones, which are many, and of which one object fills any that it passes.
    /// </summary>
    public double OrdinarySmall { get; init; } = 4;
}
