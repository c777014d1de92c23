using OpenCvSharp;

namespace ChangeDetection.Media.Video;

/// <summary>The sizes of a frame's planes.</summary>
internal static class Planes
{
    /// <summary>The size of the U plane, and of the V plane.</summary>
    public static Size ChromaSize(Size size) => new((size.Width + 1) / 2, (size.Height + 1) / 2);

    /// <summary>The room that one frame takes.</summary>
    public static int Bytes(this PixelLayout layout, Size size)
    {
        var chroma = ChromaSize(size);
        return (size.Width * size.Height) + (layout == PixelLayout.Grey ? 0 : 2 * chroma.Width * chroma.Height);
    }
}
