using ChangeDetection.Activity;

namespace ChangeDetection.Pipeline;

/// <summary>One object in one frame.</summary>
/// <param name="id">Its identity, which it keeps from frame to frame.</param>
/// <param name="box">Where it is. A bare point is a box of no size.</param>
public sealed class TrackedObject(int id, Box box)
{
    /// <summary>Its identity, which it keeps from frame to frame.</summary>
    public int Id => id;

    /// <summary>Where it is. A bare point is a box of no size.</summary>
    public Box Box => box;

    /// <summary>What it is, such as "person"; null if that is not known.</summary>
    public string? Label { get; init; }

    internal SeenObject ToSeen(string argument) =>
        box is { Width: >= 0, Height: >= 0 } && double.IsFinite(box.Right + box.Bottom)
            ? new SeenObject(id, box.X + (box.Width / 2), box.Y + (box.Height / 2), box).WithLabel(Label)
            : throw new ArgumentException($"Object {id} has a box that is not finite, or of a size below 0.", argument);
}
