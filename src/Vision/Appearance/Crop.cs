using ChangeDetection.Vision.Foreground;
using OpenCvSharp;

namespace ChangeDetection.Vision.Appearance;

/// <summary>Cuts small square pictures out of a frame.</summary>
internal static class Crop
{
    // A model keeps hundreds of thumbnails, of about half a kilobyte each.
    private const int ThumbnailQuality = 55;

    /// <summary>The square around a box, in blue, green and red at the network's size. The frame's edge is repeated.</summary>
    public static Mat Around(Extent box, ColourFrame frame)
    {
        var side = (int)Math.Max(box.Size.X, box.Size.Y) + 4;
        using Mat y = Square(frame.Y, 1), v = Square(frame.V, 0.5f), u = Square(frame.U, 0.5f);
        var picture = new Mat();
        Cv2.Merge([y, v, u], picture);
        Cv2.CvtColor(picture, picture, ColorConversionCodes.YCrCb2BGR);
        return picture;

        Mat Square(Plane<byte> plane, float scale)
        {
            var middle = new Point2f((scale * box.Middle.X) - 0.5f, (scale * box.Middle.Y) - 0.5f);
            using var part = new Mat();
            Cv2.GetRectSubPix(plane.Mat, new Size(scale * side, scale * side), middle, part);
            var way = part.Width > Network.Side ? InterpolationFlags.Area : InterpolationFlags.Linear;
            return part.Resize(new Size(Network.Side, Network.Side), interpolation: way);
        }
    }

    /// <summary>A crop as a small JPEG file.</summary>
    public static byte[] ToThumbnail(Mat crop) =>
        crop.ImEncode(".jpg", new(ImwriteFlags.JpegQuality, ThumbnailQuality), new(ImwriteFlags.JpegOptimize, 1));
}
