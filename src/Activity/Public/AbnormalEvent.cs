namespace ChangeDetection.Pipeline;

/// <summary>An unbroken run of frames in alarm. Times are in seconds from the clip's first frame.</summary>
public sealed record AbnormalEvent
{
    internal AbnormalEvent()
    {
    }

    /// <summary>The frame at which the alarm was raised, from 0.</summary>
    public int FirstFrame { get; internal init; }

    /// <summary>The last frame in alarm.</summary>
    public int LastFrame { get; internal init; }

    /// <summary>The time of the first frame.</summary>
    public double Start { get; internal init; }

    /// <summary>The time of the last frame.</summary>
    public double End { get; internal init; }

    /// <summary>When the change is estimated to have begun: at or before <see cref="Start"/>.</summary>
    public double EstimatedOnset { get; internal init; }

    /// <summary>The highest score, where 1 is the threshold.</summary>
    public double PeakScore { get; internal init; }

    /// <summary>The detectors that passed their thresholds, such as "ell", in the order in which they did.</summary>
    public IReadOnlyList<string> Detectors { get; internal init; } = [];

    /// <summary>What was abnormal, in plain words.</summary>
    public string Reason { get; internal init; } = "";

    /// <summary>The number that it shares with the other events of one occurrence, from 1.</summary>
    public int Incident { get; internal init; }

    /// <summary>A stable name for what was abnormal, such as "too-fast" or "stopped". More may come.</summary>
    public string Kind { get; internal init; } = "";

    /// <summary>
    /// The clock time of the first frame: UTC if the zone is known, else of <see cref="DateTimeKind.Unspecified"/>
    /// kind. Null if the footage has no clock.
    /// </summary>
    public DateTime? StartTime { get; internal init; }

    /// <summary>The clock time of the last frame.</summary>
    public DateTime? EndTime { get; internal init; }

    /// <summary>What the object responsible is, such as "person"; null if nothing has named it.</summary>
    public string? Label { get; internal init; }

    /// <summary>The name of the rule that fired, if the kind is "rule"; otherwise null.</summary>
    public string? Rule { get; internal init; }
}
