using ChangeDetection.Review.Clips;

namespace ChangeDetection.Pipeline.Results;

/// <summary>What is needed, beside a clip's results, to join them to those of the rest of its recording.</summary>
internal sealed record ClipTrace
{
    /// <summary>Seconds from the start of the file before to this one's.</summary>
    public double Advance { get; init; }

    /// <summary>Where each of its events ended.</summary>
    public IReadOnlyList<IncidentMark> Ends { get; init; } = [];

    /// <summary>For each of its incidents that began in the lead-in, where that was last seen there.</summary>
    public IReadOnlyList<IncidentMark> Continued { get; init; } = [];

    /// <summary>The films of its alarms, until they have been cut into clips.</summary>
    public IReadOnlyList<Passage> Passages { get; init; } = [];

    /// <summary>Whether an earlier file of its stretch failed. If that one is done later, this one is too.</summary>
    public bool FollowsFailure { get; init; }
}

/// <summary>A moment of an incident, by which the sessions of two stretches agree on what they both saw.</summary>
internal sealed record IncidentMark
{
    /// <summary>Its number in the stretch's own session.</summary>
    public required int Incident { get; init; }

    /// <summary>The position of the file, counted from the stretch's first own one; below 0 in the lead-in.</summary>
    public required int File { get; init; }

    /// <summary>Seconds from that file's start.</summary>
    public required double Time { get; init; }

    /// <summary>With <see cref="Y"/>, where the object most responsible was.</summary>
    public double X { get; init; }

    public double Y { get; init; }
}
