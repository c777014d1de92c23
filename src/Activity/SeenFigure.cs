using System.Numerics;
using System.Runtime.CompilerServices;

namespace ChangeDetection.Activity;

/// <summary>A whole object that differs from the empty view, whether it moves or not. Times are in seconds.</summary>
/// <param name="Object">Where it is. Its identity is apart from those of a snapshot's objects and movers.</param>
/// <param name="Outline">Landmarks on its convex outline, clockwise from the top.</param>
internal readonly record struct SeenFigure(SeenObject Object, Outline Outline)
{
    /// <summary>Whether it has moved or stirred, as furniture does not.</summary>
    public bool IsAnimate { get; init; }

    /// <summary>Whether several that came separately have run together in it.</summary>
    public bool IsGroup { get; init; }

    /// <summary>Whether its outline may change from frame to frame with no move of its own, as in snow.</summary>
    public bool IsRagged { get; init; }

    /// <summary>The time since it appeared, or since another object joined or left it.</summary>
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
