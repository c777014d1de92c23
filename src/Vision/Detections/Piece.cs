using System.Numerics;

namespace ChangeDetection.Vision.Detections;

/// <summary>
/// Sums over some foreground pixels: at first one blob's pixels in one flow cell, then unions of those.
/// </summary>
/// <param name="Pixels">How many there are.</param>
/// <param name="Positions">The sum of their positions.</param>
/// <param name="Extent">The rectangle that holds them.</param>
/// <param name="Flow">
/// This frame's velocity times its weight, as Z the weight, in well-matched cells, and as W the weighted squared speed.
/// </param>
/// <param name="SmoothedFlow">The same for the velocity averaged along the path.</param>
internal readonly record struct Piece(int Pixels, Vector2 Positions, Extent Extent, Vector4 Flow, Vector3 SmoothedFlow)
{
    public static readonly Piece None = new(0, default, Extent.None, default, default);

    /// <summary>The sum of their luma and chroma; 0 for a detection that has no pixels.</summary>
    public Vector3 Colours { get; init; }

    public Vector3 Colour => Colours / Pixels;

    public Vector2 Centroid => Positions / Pixels;

    public Vector2 FlowVelocity => Mean(Flow.AsVector3());

    /// <summary>The root mean square difference between its cells' velocities and its own.</summary>
    public float FlowDispersion =>
        MathF.Sqrt(Math.Max(0, (Flow.W / Math.Max(Flow.Z, 1e-6f)) - FlowVelocity.LengthSquared()));

    public Vector2 SmoothedVelocity => Mean(SmoothedFlow);

    public static Piece operator +(in Piece a, in Piece b) =>
        new(a.Pixels + b.Pixels, a.Positions + b.Positions, a.Extent.Join(b.Extent),
            a.Flow + b.Flow, a.SmoothedFlow + b.SmoothedFlow)
        {
            Colours = a.Colours + b.Colours,
        };

    private static Vector2 Mean(Vector3 sum) => new Vector2(sum.X, sum.Y) / Math.Max(sum.Z, 1e-6f);
}
