using ChangeDetection.Activity.Rules;

namespace ChangeDetection.Pipeline.Search;

/// <summary>Which stored tracks are wanted. All that is given must hold.</summary>
internal sealed record TrackQuery
{
    public const int UsualLimit = 1000;

    /// <summary>A camera's name, or else a folder or the start of a name among its clips.</summary>
    public string? Camera { get; init; }

    /// <summary>In UTC, or else on the camera's own clock. A track with no clock is never within it.</summary>
    public DateTime? From { get; init; }

    public DateTime? To { get; init; }

    /// <summary>In seconds from the start of each track's clip.</summary>
    public (double From, double To) Seconds { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The zone of hours, and of times that name none, in place of each camera's own.</summary>
    public string? TimeZone { get; init; }

    public Condition Condition { get; init; } = new();

    /// <summary>They have the condition's zone and line, and the zones to ignore. Null for each camera's own.</summary>
    public RuleSet? Rules { get; init; }

    /// <summary>Puts the tracks in order of their likeness to the object of this incident.</summary>
    public long? LikeIncident { get; init; }

    /// <summary>The same, by a <see cref="FoundTrack.Key"/>.</summary>
    public long? LikeTrack { get; init; }

    public int Limit { get; init; } = UsualLimit;

    /// <summary>How many to pass over, for a later page.</summary>
    public int Skip { get; init; }

    public bool NewestFirst { get; init; }
}
