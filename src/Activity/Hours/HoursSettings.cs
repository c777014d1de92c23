namespace ChangeDetection.Activity.Hours;

/// <summary>How activity is counted by the hour, and when an hour is quiet.</summary>
internal sealed record HoursSettings
{
    public static HoursSettings Default { get; } = new();

    /// <summary>Fewer dates than this do not show what is usual.</summary>
    public int LeastDays { get; init; } = 3;

    /// <summary>In seconds. A track that ends sooner is noise, or a piece of another.</summary>
    public double LeastTrack { get; init; } = 1;

    /// <summary>Added to each hour's count, as Jeffreys's prior on a Poisson rate does.</summary>
    public double PriorCount { get; init; } = 0.5;

    /// <summary>An hour is quiet if the busy hours have this many times its arrivals. No other is judged.</summary>
    public double QuietRatio { get; init; } = 20;

    /// <summary>The busy rate is the mean of so many of the day's busiest hours.</summary>
    public int BusyHours { get; init; } = 3;

    /// <summary>In hours: a weekday's own count is used once that hour of it has been seen more than once.</summary>
    public double LeastOfWeekday { get; init; } = 1.5;

    /// <summary>The chance of a weekday's count, at the rate of all days, below which it is taken to differ.</summary>
    public double Significance { get; init; } = 0.001;

    /// <summary>Anyone may be this early or late for a busier hour.</summary>
    public TimeSpan Slack { get; init; } = TimeSpan.FromMinutes(20);

    /// <summary>In seconds: for how long one who came at a quiet hour, and stays, keeps the alarm going.</summary>
    public double Hold { get; init; } = 60;

    /// <summary>A longer time between two frames is a hole, and not a time when nobody came.</summary>
    public TimeSpan LongestLull { get; init; } = TimeSpan.FromDays(4);
}
