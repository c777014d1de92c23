namespace ChangeDetection.Activity;

/// <summary>The objects seen in one frame. It is never changed once made, so it may be kept.</summary>
/// <param name="Frame">The frame's number, from 0.</param>
/// <param name="Time">Seconds from the first frame. It rises strictly, in steps that need not be equal.</param>
/// <param name="Objects">The objects. One that is hidden for now is absent, and returns under its old identity.</param>
internal sealed record Snapshot(int Frame, double Time, IReadOnlyList<SeenObject> Objects)
{
    /// <summary>A frame has this if the footage before it was left out, and was not merely quiet.</summary>
    public static Feature<bool> Resumed { get; } = new("resumed");

    /// <summary>All of them, believed or not.</summary>
    public IReadOnlyList<SeenObject> Objects { get; } = Objects;

    /// <summary>Those that are more likely real than not.</summary>
    public IReadOnlyList<SeenObject> Believed { get; } =
        Objects.All(seen => seen.IsBelieved) ? Objects : [.. Objects.Where(seen => seen.IsBelieved)];

    /// <summary>
    /// The parts of the objects that move as one, each under its object's identity: a cyclist in a crowd is a segment,
    /// though the crowd may be one object. In a table, each object is its own only segment.
    /// </summary>
    public IReadOnlyList<SeenObject> Segments { get; init; } = Objects;

    /// <summary>
    /// How much of each cell of the <see cref="Activity.Coverage"/> grid they cover; null if unknown.
    /// </summary>
    public byte[]? Coverage { get; init; }

    /// <summary>Whatever else is known of the frame as a whole.</summary>
    public FeatureSet Features { get; init; }

    /// <summary>What a clock on the wall showed, if that is known.</summary>
    public DateTime? Clock { get; init; }

    /// <summary>In a scan, the part of the training footage that it is in, if any.</summary>
    public int? Fold { get; init; }

    /// <summary>True for a frame that was not analysed, whose objects were carried forward. It is not scored.</summary>
    public bool IsCarried { get; init; }
}
