namespace ChangeDetection.Pipeline;

/// <summary>An upright rectangle.</summary>
/// <param name="X">Its left edge.</param>
/// <param name="Y">Its top edge.</param>
/// <param name="Width">Its width.</param>
/// <param name="Height">Its height.</param>
public readonly record struct Box(double X, double Y, double Width, double Height)
{
    internal double Right => X + Width;

    internal double Bottom => Y + Height;

    internal double Area => Width * Height;

    internal static Box Around(double x, double y, double width, double height) =>
        new(x - (width / 2), y - (height / 2), width, height);

    internal Box Scaled(double across, double down) => new(X * across, Y * down, Width * across, Height * down);

    /// <summary>The area that the two boxes share.</summary>
    internal double Overlap(Box other) =>
        Math.Max(0, Math.Min(Right, other.Right) - Math.Max(X, other.X))
        * Math.Max(0, Math.Min(Bottom, other.Bottom) - Math.Max(Y, other.Y));
}
