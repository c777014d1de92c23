using ChangeDetection.Media.Video;
using ChangeDetection.Vision;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>A frame at the size at which its view is analysed. Its source fills it anew for each frame.</summary>
internal sealed class WorkingFrame(Size size) : IDisposable
{
    public Plane<byte> Grey { get; } = new(size);

    /// <summary>The planes of U and V, as they follow the grey in <see cref="PixelLayout.GreyWithChroma"/>.</summary>
    public byte[] Chroma { get; } = Neutral(Planes.ChromaSize(size));

    /// <summary>Takes as many of the planes of Y, U and V as there are.</summary>
    public void Load(ReadOnlySpan<byte> planes)
    {
        var luma = Math.Min(planes.Length, Grey.Pixels.Length);
        planes[..luma].CopyTo(Grey.Pixels);
        planes[luma..].CopyTo(Chroma);
    }

    /// <summary>Takes a picture of any size: grey, or blue, green and red.</summary>
    public void Load(Mat picture)
    {
        using var small = picture.Resize(size, interpolation: InterpolationFlags.Area);
        if (small.Channels() == 1)
        {
            small.CopyTo(Grey.Mat);
            Array.Fill(Chroma, (byte)128);
            return;
        }

        Cv2.CvtColor(small, Grey.Mat, ColorConversionCodes.BGR2GRAY);
        using var half = small.Resize(Planes.ChromaSize(size), interpolation: InterpolationFlags.Area);
        Cv2.CvtColor(half, half, ColorConversionCodes.BGR2YCrCb);
        var colours = half.AsSpan<Vec3b>();
        for (var i = 0; i < colours.Length; i++)
        {
            (Chroma[i], Chroma[colours.Length + i]) = (colours[i].Item2, colours[i].Item1);
        }
    }

    public void Dispose() => Grey.Dispose();

    private static byte[] Neutral(Size plane) => [.. Enumerable.Repeat((byte)128, 2 * plane.Width * plane.Height)];
}
