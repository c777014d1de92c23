using System.Text.Json.Serialization;
using OpenCvSharp;

namespace ChangeDetection.Vision.Views;

/// <summary>The empty view at the working size, in the form that a model stores.</summary>
/// <param name="Width">The working width.</param>
/// <param name="Height">The working height.</param>
/// <param name="Level">Each pixel's usual grey level.</param>
/// <param name="Deviation">Each pixel's mean absolute departure from it, in <see cref="DeviationUnit"/>s.</param>
internal sealed record Background(
    int Width, int Height, byte[] Level, [property: JsonPropertyName("spread")] byte[] Deviation)
{
    /// <summary>In grey levels.</summary>
    public const float DeviationUnit = 0.125f;

    /// <summary>
    /// Larger frames are scaled down to this many pixels. The time taken goes with it, and a person a tenth of the
    /// frame high is still some 25 pixels tall.
    /// </summary>
    public const int WorkingPixels = 432 * 243;

    /// <summary>In working pixels. Below this, an object and its surroundings do not fit.</summary>
    public const int MinSide = 16;

    /// <summary>The size at which footage is analysed: its own, or smaller, with square pixels.</summary>
    public static Size WorkingSize(Size frame, double aspect, int mostPixels = WorkingPixels)
    {
        var pixels = Math.Min(mostPixels, (double)frame.Width * frame.Height);
        var height = Math.Sqrt(pixels / aspect);
        return new Size(Side(height * aspect), Side(height));

        static int Side(double length) => Math.Max(MinSide, (int)Math.Round(length));
    }
}
