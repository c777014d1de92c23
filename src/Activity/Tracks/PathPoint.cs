namespace ChangeDetection.Activity.Tracks;

/// <summary>Where an object is at one time, in fractions of the view's width and height.</summary>
/// <param name="Time">In seconds.</param>
/// <param name="X">The middle of its box.</param>
/// <param name="Y">The lower edge of its box, which is where it stands.</param>
/// <param name="Width">Its box's.</param>
/// <param name="Height">Its box's.</param>
internal readonly record struct PathPoint(double Time, double X, double Y, double Width, double Height)
{
    public Box Box => new(X - (Width / 2), Y - Height, Width, Height);

    public static PathPoint Of(Box box, Box view, double time) => new(
        time,
        (box.X + (box.Width / 2) - view.X) / view.Width,
        (box.Bottom - view.Y) / view.Height,
        box.Width / view.Width,
        box.Height / view.Height);

    /// <summary>Where the object is at another time, if it goes straight from here to the next point.</summary>
    public PathPoint Towards(PathPoint next, double time)
    {
        var share = next.Time > Time ? (time - Time) / (next.Time - Time) : 1;
        return new PathPoint(
            time,
            double.Lerp(X, next.X, share),
            double.Lerp(Y, next.Y, share),
            double.Lerp(Width, next.Width, share),
            double.Lerp(Height, next.Height, share));
    }

    /// <summary>In heights of a view that is so many times as wide as it is high.</summary>
    public double DistanceTo(PathPoint other, double aspect) => double.Hypot((X - other.X) * aspect, Y - other.Y);

    /// <summary>The longer side of its box, in the same unit.</summary>
    public double Size(double aspect) => Math.Max(Width * aspect, Height);
}
