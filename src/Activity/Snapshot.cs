namespace ChangeDetection.Activity;

/// <summary>The objects seen in one frame. It is never changed once made, so it may be kept.</summary>
/// <param name="Frame">The frame's number, from 0.</param>
/// <param name="Time">Seconds from the first frame. It rises strictly, in steps that need not be equal.</param>
/// <param name="Objects">The objects. One that is hidden for now is absent, and returns under its old identity.</param>
internal sealed record Snapshot(int Frame, double Time, IReadOnlyList<SeenObject> Objects)
{
    /// <summary>
    /// The same foreground divided by motion alone, with identities of its own: a cyclist in a crowd is one mover,
    /// though the crowd may be one object. For a table, the movers are the objects.
    /// </summary>
    public IReadOnlyList<SeenObject> Movers { get; init; } = Objects;

    /// <summary>Whatever differs from the empty view, moving or not. A table has none.</summary>
    public IReadOnlyList<SeenFigure> Figures { get; init; } = [];

    /// <summary>
    /// How much of each cell of the <see cref="Activity.Coverage"/> grid they cover; null if unknown.
    /// </summary>
    public byte[]? Coverage { get; init; }

    /// <summary>What a clock on the wall showed, if that is known.</summary>
    public DateTime? Clock { get; init; }

    /// <summary>In a scan, the part of the training footage that it is in, if any.</summary>
    public int? Fold { get; init; }

    /// <summary>True for a frame that was not analysed, whose objects were carried forward. It is not scored.</summary>
    public bool IsCarried { get; init; }
}
