using System.Runtime.CompilerServices;
using ChangeDetection.Vision.Silhouettes;

namespace ChangeDetection.Vision.Figures;

/// <summary>Sums over a blob's pixels that tell an object from a ghost or a patch of light.</summary>
/// <param name="Changed">How many differ from the frame before.</param>
/// <param name="FrameEdge">The contrast across its outline in the frame.</param>
/// <param name="ViewEdge">The same in the empty view.</param>
/// <param name="Texture">Inside it, the product of the frame's and the view's gradients.</param>
/// <param name="FrameTexture">The frame's squared gradient there.</param>
/// <param name="ViewTexture">The view's.</param>
/// <param name="FrameLuma">Its luma in the frame.</param>
/// <param name="ViewLuma">That of the view behind it.</param>
/// <param name="Familiar">About how many have a luma that the view has close by.</param>
internal readonly record struct BlobEvidence(
    int Changed,
    float FrameEdge,
    float ViewEdge,
    float Texture,
    float FrameTexture,
    float ViewTexture,
    float FrameLuma,
    float ViewLuma,
    int Familiar)
{
    // In pixels: how far either side of the outline its contrast is measured.
    private const int Reach = 2;

    // In squared grey levels: a little texture that never agrees, so that a handful of pixels proves nothing.
    private const float Doubt = 500;

    /// <summary>
    /// From −1 to 1. An object's outline is in the frame; that of the gap which one left is in the view.
    /// </summary>
    public float Presence => (FrameEdge - ViewEdge) / (FrameEdge + ViewEdge + 1);

    /// <summary>Up to 1: how well the ground's texture shows through it, as it does in light and shade.</summary>
    public float Translucence => Texture / MathF.Sqrt((FrameTexture + Doubt) * (ViewTexture + Doubt));

    public static BlobEvidence operator +(BlobEvidence a, BlobEvidence b) => new(
        a.Changed + b.Changed,
        a.FrameEdge + b.FrameEdge,
        a.ViewEdge + b.ViewEdge,
        a.Texture + b.Texture,
        a.FrameTexture + b.FrameTexture,
        a.ViewTexture + b.ViewTexture,
        a.FrameLuma + b.FrameLuma,
        a.ViewLuma + b.ViewLuma,
        a.Familiar + b.Familiar);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BlobEvidence Of(Blob blob, Plane<byte> frame, byte[] before, LumaModel view)
    {
        var (now, ground, tolerance) = (frame.Pixels, view.Expected, view.Tolerance);
        var (changed, familiar) = (0, 0);
        float frameEdge = 0, viewEdge = 0, texture = 0, frameTexture = 0, viewTexture = 0, luma = 0, viewLuma = 0;
        foreach (var run in blob.Runs)
        {
            var (start, end) = ((run.Y * frame.Width) + run.Start, (run.Y * frame.Width) + run.End);
            for (var i = start; i < end; i++)
            {
                changed += Math.Abs(now[i] - before[i]) > tolerance[i] ? 1 : 0;
                (luma, viewLuma) = (luma + now[i], viewLuma + ground[i]);
            }

            for (var i = start + (run.Y % 2); i < end; i += 2)
            {
                familiar += view.IsNearby(i) ? 2 : 0;
            }

            for (var i = start + Reach; i < end - (2 * Reach); i += 2)
            {
                var (a, b) = (now[i + Reach] - now[i], ground[i + Reach] - ground[i]);
                texture += a * b;
                frameTexture += a * a;
                viewTexture += b * b;
            }

            foreach (var x in (ReadOnlySpan<int>)[run.Start, run.End])
            {
                if (x >= Reach && x + Reach <= frame.Width && (run.Y * frame.Width) + x is var edge)
                {
                    frameEdge += Math.Abs(now[edge + Reach - 1] - now[edge - Reach]);
                    viewEdge += Math.Abs(ground[edge + Reach - 1] - ground[edge - Reach]);
                }
            }
        }

        return new BlobEvidence(
            changed, frameEdge, viewEdge, texture, frameTexture, viewTexture, luma, viewLuma, familiar);
    }
}
