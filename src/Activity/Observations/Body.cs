using System.Numerics;
using System.Runtime.CompilerServices;

namespace ChangeDetection.Activity;

/// <summary>An object's outline, and what has happened to it. Times are in seconds. A table gives none.</summary>
/// <param name="Outline">Landmarks on its convex outline, clockwise from the top.</param>
internal readonly record struct Body(Outline Outline)
{
    public static Feature<Body> Feature { get; } = new("body");

    /// <summary>Whether it has moved, if only a little or on the spot, as furniture has not.</summary>
    public bool HasMoved { get; init; }

    /// <summary>
    /// Whether its outline may change from frame to frame with no move of its own, as in snow or a damaged picture.
    /// </summary>
    public bool IsRagged { get; init; }

    /// <summary>The time since it appeared, or last touched another object.</summary>
    public float TimeIntact { get; init; }

    /// <summary>For how long none of it has stirred.</summary>
    public float TimeStill { get; init; }

    /// <summary>If something larger left it here, for how long that has been away; otherwise 0.</summary>
    public float TimeUnattended { get; init; }
}

/// <summary>An outline's landmarks, in the coordinates of the objects.</summary>
[InlineArray(Count)]
internal struct Outline
{
    public const int Count = 8;

    private Vector2 _first;

    public readonly double Area()
    {
        var twice = 0.0;
        for (var i = 2; i < Count; i++)
        {
            twice += Vector2.Cross(this[i - 1] - this[0], this[i] - this[0]);
        }

        return Math.Abs(twice) / 2;
    }
}
