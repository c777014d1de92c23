using ChangeDetection.Vision.Views;

namespace ChangeDetection.Vision.Foreground;

/// <summary>The view with nothing in it, in colour and at the working size, as a model stores it.</summary>
/// <param name="Width">The working width.</param>
/// <param name="Height">The working height.</param>
/// <param name="Y">Each pixel's mean luma while nothing covers it.</param>
/// <param name="U">The same for chroma, at half the size.</param>
/// <param name="V">The same for the other chroma plane.</param>
/// <param name="LumaSpread">The mean absolute departure from that luma, in <see cref="SpreadUnit"/>s.</param>
/// <param name="ChromaSpread">The mean distance from that chroma, in the same units.</param>
internal sealed record EmptyView(
    int Width, int Height, byte[] Y, byte[] U, byte[] V, byte[] LumaSpread, byte[] ChromaSpread)
{
    /// <summary>What is done to each frame before it is compared, and was done to this; null for nothing.</summary>
    public ContrastStretch? Stretch { get; init; }

    /// <summary>In working pixels: the longer side of a typical object; null if the view is mostly empty.</summary>
    public float? ObjectSize { get; init; }

    /// <summary>In grey levels.</summary>
    public const float SpreadUnit = 0.25f;

    /// <summary>A view with no colour, from a grey one such as a model of format 1 stores.</summary>
    public static EmptyView Of(Background grey)
    {
        var half = ColourFrame.ChromaSize(new(grey.Width, grey.Height));
        byte[] neutral = [.. Enumerable.Repeat(ColourFrame.Neutral, half.Width * half.Height)];
        var spread = Array.ConvertAll(grey.Deviation, units => (byte)(units * Background.DeviationUnit / SpreadUnit));
        return new EmptyView(grey.Width, grey.Height, grey.Level, neutral, neutral, spread, new byte[neutral.Length]);
    }

    public bool HasSize(int width, int height)
    {
        var chroma = ColourFrame.ChromaSize(new(Width, Height));
        return (Width, Height) == (width, height)
            && new[] { Y, LumaSpread }.All(plane => plane.Length == (long)Width * Height)
            && new[] { U, V, ChromaSpread }.All(plane => plane.Length == (long)chroma.Width * chroma.Height);
    }
}
