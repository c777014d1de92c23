using System.Numerics;
using ChangeDetection.Vision.Foreground;
using OpenCvSharp;

namespace ChangeDetection.Vision.Appearance;

/// <summary>Makes the small square pictures that the network describes.</summary>
internal static class Crop
{
    // A model keeps hundreds of thumbnails, of about half a kilobyte each.
    private const int ThumbnailQuality = 55;

    // In working pixels.
    private const int Margin = 2;

    /// <summary>
    /// The square around an object, in blue, green and red at the network's size. The foreground is put in the light
    /// of the learned view, and on that view, so that new light or a changed wall makes nobody unfamiliar.
    /// </summary>
    /// <param name="blob">The object's pixels.</param>
    /// <param name="moving">The foreground that does not rest. Its neighbours there are shown too.</param>
    /// <param name="frame">It has just compared the frame.</param>
    /// <param name="view">The view as it was learned.</param>
    public static Mat Around(Blob blob, Plane<byte> moving, BackgroundModel frame, EmptyView view)
    {
        var side = (int)Math.Max(blob.Extent.Size.X, blob.Extent.Size.Y) + (2 * Margin);
        var corner = blob.Extent.Middle - new Vector2(side / 2);
        using var shown = Shown(blob, moving, new Rect((int)corner.X, (int)corner.Y, side, side));
        using var square = new Mat(side, side, MatType.CV_8UC3);
        var pixels = square.AsSpan<Vec3b>();
        var mask = shown.AsSpan<byte>();
        for (var i = 0; i < pixels.Length; i++)
        {
            // Beyond the frame, its edge is repeated.
            var x = Math.Clamp((int)corner.X + (i % side), 0, view.Width - 1);
            var y = Math.Clamp((int)corner.Y + (i / side), 0, view.Height - 1);
            var (luma, chroma) = ((y * view.Width) + x, frame.ChromaIndex(x, y));
            var tint = mask[i] == 0 ? default : frame.Chroma.InViewsLight(chroma) + new Vector2(ColourFrame.Neutral);
            pixels[i] = mask[i] == 0
                ? new Vec3b(view.Y[luma], view.V[chroma], view.U[chroma])
                : new Vec3b(
                    byte.CreateSaturating(frame.Luma.InViewsLight(luma)),
                    byte.CreateSaturating(tint.Y),
                    byte.CreateSaturating(tint.X));
        }

        var way = side > Network.Side ? InterpolationFlags.Area : InterpolationFlags.Linear;
        var picture = square.Resize(new Size(Network.Side, Network.Side), interpolation: way);
        Cv2.CvtColor(picture, picture, ColorConversionCodes.YCrCb2BGR);
        return picture;
    }

    /// <summary>A crop as a small JPEG file.</summary>
    public static byte[] ToThumbnail(Mat crop) =>
        crop.ImEncode(".jpg", new(ImwriteFlags.JpegQuality, ThumbnailQuality), new(ImwriteFlags.JpegOptimize, 1));

    private static Mat Shown(Blob blob, Plane<byte> moving, Rect square)
    {
        var shown = new Mat(square.Size, MatType.CV_8UC1, Scalar.Black);
        var inside = square.Intersect(new Rect(default, moving.Size));
        using Mat source = new(moving.Mat, inside), target = new(shown, inside - square.Location);
        source.CopyTo(target);
        foreach (var run in blob.Runs)
        {
            shown.AsSpan<byte>().Slice(((run.Y - square.Y) * square.Width) + run.Start - square.X, run.Length)
                .Fill(255);
        }

        // Wheels, hair and whatever is the colour of the ground are missing from the mask, but lie close to it.
        Cv2.Dilate(shown, shown, null, iterations: Math.Max(Margin, square.Width / 16));
        return shown;
    }
}
