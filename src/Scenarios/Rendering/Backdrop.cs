using ChangeDetection.Media;
using ChangeDetection.Vision;
using OpenCvSharp;

namespace ChangeDetection.Scenarios.Rendering;

/// <summary>Makes the still pictures that actors move in front of.</summary>
internal static class Backdrop
{
    // Drawn this many times too large and then shrunk, which smooths thin lines better than OpenCV does.
    private const int Oversampling = 3;

    /// <summary>Weathered paving slabs.</summary>
    public static Mat Paving(Size size, int seed) => Paint(size, seed, pen =>
    {
        const int Joint = 0x8E8D89;
        pen.Rectangle(0xA9A8A3, 0, 0, size.Width, size.Height);
        var slab = Math.Max(8, size.Height / 6);
        for (var at = slab / 2; at < Math.Max(size.Width, size.Height); at += slab)
        {
            pen.Rectangle(Joint, at, 0, 0.5, size.Height);
            pen.Rectangle(Joint, 0, at, size.Width, 0.5);
        }
    });

    /// <summary>A picture drawn in pixel coordinates, then given stains and grain.</summary>
    public static Mat Paint(Size size, int seed, Action<Pen> draw)
    {
        NativeLibraries.Require();
        using var large = new Mat(size.Height * Oversampling, size.Width * Oversampling, MatType.CV_8UC3, Scalar.Black);
        draw(new Pen(large, default, new Point2d(Oversampling, Oversampling)));
        var picture = large.Resize(size, interpolation: InterpolationFlags.Area);
        var random = new Random(seed);
        foreach (var (cell, depth) in ((int, double)[])[(60, 4), (14, 3), (4, 3), (1, 5)])
        {
            Mottle(picture, cell, depth, random);
        }

        return picture;
    }

    /// <summary>Adds blotches about a cell wide, in pixels, and up to a depth strong, in grey levels.</summary>
    private static void Mottle(Mat picture, int cell, double depth, Random random)
    {
        using var coarse = new Plane<byte>(new Size((picture.Width / cell) + 2, (picture.Height / cell) + 2));
        random.NextBytes(coarse.Pixels);
        using var smooth = coarse.Mat.Resize(picture.Size(), interpolation: InterpolationFlags.Cubic);
        using var grey = smooth.CvtColor(ColorConversionCodes.GRAY2BGR);
        Cv2.AddWeighted(picture, 1, grey, depth / 128, -depth, picture);
    }
}
