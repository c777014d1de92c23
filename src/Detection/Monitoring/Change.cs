namespace ChangeDetection.Detection;

/// <summary>One change in a sequence. Steps count from 1.</summary>
public sealed record Change
{
    internal Change(long onset, long firstAlarm, long lastAlarm, Statistic cause) =>
        (Onset, FirstAlarm, LastAlarm, Cause) = (onset, firstAlarm, lastAlarm, cause);

    /// <summary>The estimated first step of the change.</summary>
    public long Onset { get; }

    /// <summary>The step at which it was found.</summary>
    public long FirstAlarm { get; }

    /// <summary>The last step at which it raised an alarm.</summary>
    public long LastAlarm { get; internal init; }

    /// <summary>The statistic that found it.</summary>
    public Statistic Cause { get; }
}
