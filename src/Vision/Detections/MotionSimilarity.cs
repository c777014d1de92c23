using System.Numerics;

namespace ChangeDetection.Vision.Detections;

/// <summary>Decides whether two things move as one.</summary>
/// <param name="Tolerance">Velocities differ when they are further apart than this share of the faster.</param>
/// <param name="MinWeight">In well-matched flow cells: what such a difference must rest on.</param>
/// <param name="JoinsLimbs">Whether a small part belongs to a large one that it touches, however it moves.</param>
internal sealed record MotionSimilarity(float Tolerance, float MinWeight, bool JoinsLimbs)
{
    private const float StrictTolerance = 0.4f;
    private const float StrictMinWeight = 1;

    /// <summary>Parts that move differently are apart, even an arm from its body.</summary>
    public static readonly MotionSimilarity Strict = new(StrictTolerance, StrictMinWeight, JoinsLimbs: false);

    /// <summary>Only whole objects that pass each other are apart.</summary>
    public static readonly MotionSimilarity Loose = new(Tolerance: 0.6f, MinWeight: 2, JoinsLimbs: true);

    // In pixels a second: the difference that noise gives between things that are nearly still.
    private const float Floor = 2;

    /// <summary>The squared distance between two velocities, scaled to be 1 where they begin to differ.</summary>
    public float Difference(Vector2 a, Vector2 b)
    {
        var allowed = Floor + (Tolerance * MathF.Sqrt(Math.Max(a.LengthSquared(), b.LengthSquared())));
        return Vector2.DistanceSquared(a, b) / (allowed * allowed);
    }

    /// <summary>True unless the motions differ with evidence enough, by Ward's criterion.</summary>
    public bool MoveAsOne(in Piece a, in Piece b)
    {
        var evidence = a.SmoothedFlow.Z * b.SmoothedFlow.Z / Math.Max(a.SmoothedFlow.Z + b.SmoothedFlow.Z, 1e-6f);
        return Difference(a.SmoothedVelocity, b.SmoothedVelocity) * Math.Min(1, evidence / MinWeight) < 1;
    }

    public bool IsLimb(in Piece part, in Piece body) =>
        JoinsLimbs && part.Pixels < 0.5f * body.Pixels && part.Extent.Size.Y < 0.7f * body.Extent.Size.Y;
}
