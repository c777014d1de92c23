using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using OpenCvSharp;

namespace ChangeDetection.Review.Clips;

/// <summary>What training showed that is nearest to something unfamiliar. It is the reason for the alarm.</summary>
internal static class NearestPicture
{
    /// <summary>For an object, its nearest exemplar; for a region, the empty view there; otherwise null.</summary>
    public static Mat? For(Explanation? why, View? view)
    {
        if (why is { Nearest: { Length: > 0 } file } && Cv2.ImDecode(file, ImreadModes.Color) is var exemplar)
        {
            return exemplar.Empty() ? null : exemplar;
        }

        if (why is not { Kind: EventKind.Unfamiliar, Objects: [var region, ..] }
            || view is not { Background: var empty })
        {
            return null;
        }

        var box = region.Box.Scaled((double)empty.Width / view.Width, (double)empty.Height / view.Height);
        var side = 2 * Math.Max(box.Width, box.Height);
        var middle = new Point2f((float)(box.X + (box.Width / 2)), (float)(box.Y + (box.Height / 2)));
        using Mat whole = Mat.FromPixelData(empty.Height, empty.Width, MatType.CV_8UC1, empty.Level), part = new();
        Cv2.GetRectSubPix(whole, new Size(side, side), middle, part);
        return part.CvtColor(ColorConversionCodes.GRAY2BGR);
    }

    /// <summary>The square picture under a caption, in an upright frame.</summary>
    public static Mat Captioned(Mat nearest, Size size)
    {
        const int Gap = 4;
        var framed = new Mat(size, MatType.CV_8UC3, Scalar.Black);
        var side = size.Width - Gap;
        using var place = new Mat(framed, new Rect(Gap, size.Height - side, side, side));
        Cv2.Resize(nearest, place, place.Size(), interpolation: InterpolationFlags.Cubic);
        foreach (var (line, text) in ((string[])["nearest in", "training"]).Index())
        {
            var origin = new Point(2 * Gap, 17 + (19 * line));
            Cv2.PutText(framed, text, origin, HersheyFonts.HersheySimplex, 0.6, Scalar.White, 1, LineTypes.AntiAlias);
        }

        return framed;
    }
}
