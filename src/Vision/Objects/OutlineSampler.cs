using System.Numerics;
using System.Runtime.Intrinsics;

namespace ChangeDetection.Vision.Objects;

/// <summary>
/// Places landmarks on a blob's convex outline, so that each means the same on every object: the first at the top of
/// its spine, and the rest clockwise. They are evenly spaced on the blob once that is sheared and stretched to a disc,
/// so they lean with it and pass smoothly from tall to wide, with no axis that could flip.
/// </summary>
internal static class OutlineSampler
{
    // The outline is bounded by this many tangents.
    private const int Tangents = 16;

    // In standard deviations: the corner of a rectangle. What sticks out further is a shadow or a reflection.
    private const float FurthestReach = 2.45f;

    private static readonly Vector2[] Directions =
    [
        .. Enumerable.Range(0, Tangents)
            .Select(i => new Vector2(MathF.Sin(i * MathF.Tau / Tangents), -MathF.Cos(i * MathF.Tau / Tangents))),
    ];

    private static readonly Vector256<float> Across = Vector256.Create([.. Directions.Select(way => way.X)], 0);
    private static readonly Vector256<float> Down = Vector256.Create([.. Directions.Select(way => way.Y)], 0);

    /// <summary>Writes the landmarks, whose number must divide 16, and returns the centroid.</summary>
    public static Vector2 Sample(Blob blob, Span<Vector2> landmarks)
    {
        var (centroid, height, width, lean) = Moments(blob);

        // The first half of the directions point to the right, and so meet a run's right end.
        Vector256<float> rightwards = default, leftwards = default;
        foreach (var run in blob.Runs)
        {
            var y = run.Y + 0.5f - centroid.Y;
            var spine = centroid.X + (lean * y);
            var down = Down * (y / height);
            rightwards = Vector256.MaxNative(rightwards, (Across * ((run.End - spine) / width)) + down);
            leftwards = Vector256.MaxNative(leftwards, (Across * ((spine - run.Start) / width)) - down);
        }

        Span<float> reach = stackalloc float[Tangents];
        rightwards.CopyTo(reach);
        leftwards.CopyTo(reach[(Tangents / 2)..]);
        for (var j = 0; j < landmarks.Length; j++)
        {
            var (ray, length) = (j * Tangents / landmarks.Length, FurthestReach);
            for (var step = 1 - (Tangents / 4); step < Tangents / 4; step++)
            {
                var i = (ray + step + Tangents) % Tangents;
                length = Math.Min(length, reach[i] / Vector2.Dot(Directions[i], Directions[ray]));
            }

            var point = Directions[ray] * length * new Vector2(width, height);
            landmarks[j] = centroid + new Vector2(point.X + (lean * point.Y), point.Y);
        }

        return centroid;
    }

    /// <summary>The standard deviation of y, that of x about its regression on y, and the slope of that.</summary>
    private static (Vector2 Centroid, float Height, float Width, float Lean) Moments(Blob blob)
    {
        double x = 0, y = 0, xx = 0, xy = 0, yy = 0;
        foreach (var run in blob.Runs)
        {
            var (share, middle, row) = ((double)run.Length / blob.Area, (run.Start + run.End) / 2.0, run.Y + 0.5);
            (x, y) = (x + (share * middle), y + (share * row));
            xx += share * ((middle * middle) + (run.Length * run.Length / 12.0));
            xy += share * middle * row;
            yy += share * ((row * row) + (1 / 12.0));
        }

        (xx, xy, yy) = (xx - (x * x), xy - (x * y), yy - (y * y));
        var width = Math.Sqrt(Math.Max(xx - (xy * xy / yy), 1 / 12.0));
        return (new Vector2((float)x, (float)y), (float)Math.Sqrt(yy), (float)width, (float)(xy / yy));
    }
}
