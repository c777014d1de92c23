using System.Numerics;
using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Activity.Rules;

/// <summary>A point, in fractions of the view's width and height.</summary>
internal readonly record struct Spot(double X, double Y)
{
    /// <summary>In heights of a view that is so many times as wide as it is high, so that distances are true.</summary>
    public Complex In(double aspect) => new(X * aspect, Y);
}

/// <summary>A named polygon.</summary>
internal sealed record Zone(string Name, IReadOnlyList<Spot> Points)
{
    // An object that the picture's edge cuts off stands on that edge, and so in any zone that is drawn up to it.
    private const double Inset = 1e-3;

    /// <summary>By the even-odd rule.</summary>
    public bool Contains(Spot spot)
    {
        var (x, y) = (Math.Clamp(spot.X, Inset, 1 - Inset), Math.Clamp(spot.Y, Inset, 1 - Inset));
        var isInside = false;
        for (int i = 0, j = Points.Count - 1; i < Points.Count; j = i++)
        {
            var (a, b) = (Points[i], Points[j]);
            isInside ^= a.Y > y != b.Y > y && x < a.X + ((b.X - a.X) * (y - a.Y) / (b.Y - a.Y));
        }

        return isInside;
    }

    /// <summary>Whether the box around a step of a path meets the box around any of its sides.</summary>
    public bool IsNear(PathPoint from, PathPoint to)
    {
        for (int i = 0, j = Points.Count - 1; i < Points.Count; j = i++)
        {
            if (Meet(Points[i].X, Points[j].X, from.X, to.X) && Meet(Points[i].Y, Points[j].Y, from.Y, to.Y))
            {
                return true;
            }
        }

        return false;

        static bool Meet(double a, double b, double c, double d) =>
            Math.Min(a, b) <= Math.Max(c, d) && Math.Min(c, d) <= Math.Max(a, b);
    }

    /// <summary>To its outline, in the view's heights.</summary>
    public double DistanceTo(Spot spot, double aspect)
    {
        var least = double.PositiveInfinity;
        for (int i = 0, j = Points.Count - 1; i < Points.Count; j = i++)
        {
            var (side, offset) = (Points[i].In(aspect) - Points[j].In(aspect), spot.In(aspect) - Points[j].In(aspect));
            var along = side == 0 ? 0 : Math.Clamp((offset / side).Real, 0, 1);
            least = Math.Min(least, (offset - (along * side)).Magnitude);
        }

        return least;
    }
}
