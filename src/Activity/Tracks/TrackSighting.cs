namespace ChangeDetection.Activity.Tracks;

/// <summary>A track in one frame: what rules are applied to, and what is stored for searches.</summary>
/// <param name="Track">The identity that its object had first.</param>
/// <param name="Seen">The object, whose identity is another if the tracker has lost it and found it again.</param>
/// <param name="At">Where it is.</param>
/// <param name="Before">Where it was last seen; null in its first frame.</param>
internal sealed record TrackSighting(int Track, SeenObject Seen, PathPoint At, PathPoint? Before)
{
    /// <summary>The latest that it was given.</summary>
    public string? Label { get; init; }

    /// <summary>Whether it has yet gone anywhere. Until then it may be foliage or light, and fires no rule.</summary>
    public bool HasMoved { get; init; }

    /// <summary>For how many seconds it has stayed where it is.</summary>
    public double StillFor { get; init; }

    /// <summary>Its highest statistic over that statistic's threshold.</summary>
    public double Score { get; init; }
}
