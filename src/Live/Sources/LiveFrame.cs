using System.Buffers;
using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Live.Sources;

/// <summary>A frame laid out as <see cref="PixelLayout.Yuv420"/>, in pooled memory. It has one owner.</summary>
internal sealed class LiveFrame(Size size) : IDisposable
{
    /// <summary>Wider footage is reduced to this, which is more than any analysis uses.</summary>
    public const int MaxWidth = 1280;

    private byte[]? _buffer = ArrayPool<byte>.Shared.Rent(PixelLayout.Yuv420.Bytes(size));

    public Size Size => size;

    public Span<byte> Pixels => _buffer.AsSpan(0, PixelLayout.Yuv420.Bytes(size));

    /// <summary>Seconds from the connection's first frame. It rises strictly.</summary>
    public double Time { get; set; }

    /// <summary>In UTC: when it arrived, or was recorded.</summary>
    public DateTime Clock { get; set; }

    /// <summary>The file that it was read from, and the seconds from that file's start.</summary>
    public (string Path, double Time)? Source { get; set; }

    /// <summary>What holds its stream's own packets, if they are kept.</summary>
    public StreamRecorder? Recorder { get; set; }

    public Mat ToBgr()
    {
        using var planes = new Mat(size.Height * 3 / 2, size.Width, MatType.CV_8UC1);
        Pixels.CopyTo(planes.AsSpan<byte>());
        return planes.CvtColor(ColorConversionCodes.YUV2BGR_I420);
    }

    /// <summary>Gives the frame at another size, laid out as <see cref="PixelLayout.GreyWithChroma"/>.</summary>
    public void Reduce(Size target, Span<byte> planes)
    {
        // Video range is 16 to 235 for luma, and 16 to 240 for chroma (ITU-R BT.601).
        const double LumaGain = 255.0 / 219;
        const double ChromaGain = 255.0 / 224;
        var (half, targetHalf) = (Planes.ChromaSize(size), Planes.ChromaSize(target));
        var source = Pixels;
        ReducePlane(ref source, size, ref planes, target, LumaGain, -16 * LumaGain);
        ReducePlane(ref source, half, ref planes, targetHalf, ChromaGain, 128 * (1 - ChromaGain));
        ReducePlane(ref source, half, ref planes, targetHalf, ChromaGain, 128 * (1 - ChromaGain));
    }

    public void Dispose()
    {
        if (_buffer is not null)
        {
            ArrayPool<byte>.Shared.Return(_buffer);
            _buffer = null;
        }
    }

    private static void ReducePlane(
        ref Span<byte> source, Size from, ref Span<byte> target, Size to, double gain, double offset)
    {
        using var plane = new Mat(from, MatType.CV_8UC1);
        source[..(from.Width * from.Height)].CopyTo(plane.AsSpan<byte>());
        using var small = plane.Resize(to, interpolation: InterpolationFlags.Area);
        small.ConvertTo(small, MatType.CV_8UC1, gain, offset);
        small.AsSpan<byte>().CopyTo(target);
        source = source[(from.Width * from.Height)..];
        target = target[(to.Width * to.Height)..];
    }
}
