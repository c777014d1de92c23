namespace ChangeDetection.Activity.Alarms;

/// <summary>When alarms belong to one incident. Times are in seconds.</summary>
internal sealed record IncidentSettings
{
    public static IncidentSettings Default { get; } = new();

    /// <summary>A dip that always counts as brief: someone passes behind a van, or slows for a moment.</summary>
    public double Gap { get; init; } = 5;

    /// <summary>The same for an object that was tracked throughout, and for a crowd, which moves in waves.</summary>
    public double LongGap { get; init; } = 30;

    /// <summary>A longer dip is brief if it is at most this share of the time that the cause has lasted.</summary>
    public double GapShare { get; init; } = 0.5;

    /// <summary>No dip is brief beyond this.</summary>
    public double LongestGap { get; init; } = 180;

    /// <summary>For how long an incident is kept, since a later alarm may date its onset that far back.</summary>
    public double Memory { get; init; } = 900;

    /// <summary>Two boxes are at one place within this share of the smaller one's longer side.</summary>
    public double Reach { get; init; } = 0.5;

    /// <summary>They are also at one place within the distance that the earlier object covers in this time.</summary>
    public double ReachTime { get; init; } = 0.5;

    /// <summary>How long a second cause must be in alarm beside the first to be an incident of its own.</summary>
    public double Persistence { get; init; } = 1;

    /// <summary>The most further incidents in one run of alarm. More have a common cause, such as weather.</summary>
    public int MostBeside { get; init; } = 3;

    /// <summary>Whether an alarm at the same place continues an incident. The dip ends at the alarm's onset.</summary>
    public bool IsBrief(double dip, double lasted) => dip <= Math.Clamp(GapShare * lasted, Gap, LongestGap);
}
