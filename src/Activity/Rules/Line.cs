namespace ChangeDetection.Activity.Rules;

/// <summary>A hand of someone who stands at a line's first point and faces its second.</summary>
internal enum Side
{
    Left,
    Right,
}

/// <summary>A named line between two points.</summary>
internal sealed record Line(string Name, Spot From, Spot To)
{
    /// <summary>Where a point is beside it.</summary>
    /// <returns>
    /// Along it, from 0 at its first point to 1 at its second; and to its right, in the view's heights.
    /// </returns>
    public (double Along, double Right) Locate(Spot spot, double aspect)
    {
        var way = To.In(aspect) - From.In(aspect);
        var place = (spot.In(aspect) - From.In(aspect)) / way;
        return (place.Real, place.Imaginary * way.Magnitude);
    }
}
