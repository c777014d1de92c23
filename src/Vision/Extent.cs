using System.Numerics;

namespace ChangeDetection.Vision;

/// <summary>An upright rectangle in working pixels. Pixel (0, 0) reaches from (0, 0) to (1, 1).</summary>
internal readonly record struct Extent(Vector2 Min, Vector2 Max)
{
    /// <summary>Joined with any extent, gives that extent.</summary>
    public static readonly Extent None = new(new Vector2(float.MaxValue), new Vector2(float.MinValue));

    public Vector2 Size => Vector2.MaxNative(Max - Min, Vector2.Zero);

    public Vector2 Middle => (Min + Max) / 2;

    public float Area => Size.X * Size.Y;

    public static Extent Around(Vector2 middle, Vector2 size) => new(middle - (size / 2), middle + (size / 2));

    public Extent Join(Extent other) => new(Vector2.MinNative(Min, other.Min), Vector2.MaxNative(Max, other.Max));

    public Extent Meet(Extent other) => new(Vector2.MaxNative(Min, other.Min), Vector2.MinNative(Max, other.Max));

    public Extent Grown(Vector2 margin) => new(Min - margin, Max + margin);

    /// <summary>Their intersection over their union.</summary>
    public float Overlap(Extent other) => Meet(other).Area / Math.Max(Area + other.Area - Meet(other).Area, 1);

    /// <summary>The share of this extent that lies in the other.</summary>
    public float ShareIn(Extent other) => Meet(other).Area / Math.Max(Area, 1);
}
