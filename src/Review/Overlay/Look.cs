using ChangeDetection.Vision.Drawing;
using OpenCvSharp;

namespace ChangeDetection.Review.Overlay;

/// <summary>The overlay's colours, and its sizes in pixels for a frame of a given size.</summary>
internal sealed class Look(Size frame)
{
    public static readonly Colour Object = Colour.Of(0x4ADE80);
    public static readonly Colour Alarm = Colour.Of(0xEF2B2B);

    // Text is drawn in luma alone, so it needs a dark ground to stand out.
    public static readonly Colour Banner = Colour.Of(0x9B1111);
    public static readonly Colour Formation = Colour.Of(0x38BDF8);
    public static readonly Colour NormalShape = Colour.Of(0xFFD84D);
    public static readonly Colour Doubted = Colour.Of(0xFB923C);
    public static readonly Colour Foreground = Colour.Of(0xD946EF);
    public static readonly Colour Threshold = Colour.Of(0xBBBBBB);

    /// <summary>The height of a capital. Below 7 pixels the font cannot be read.</summary>
    public double Text { get; } = Math.Max(7, Math.Min(frame.Height / 40.0, frame.Width / 48.0));

    public double Line { get; } = Math.Max(1, Math.Min(frame.Height, frame.Width) / 450.0);

    public double Padding => Text * 0.55;
}
