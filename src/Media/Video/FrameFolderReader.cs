using OpenCvSharp;

namespace ChangeDetection.Media.Video;

/// <summary>Reads pictures as frames. One that cannot be read repeats the one before, so numbering holds.</summary>
internal sealed class FrameFolderReader(
    IReadOnlyList<string> files, VideoInfo info, Size size, PixelLayout layout, int first = 0) : IFrameReader
{
    private readonly DamageReport _damage = new();
    private readonly Mat _frame = new();
    private readonly byte[] _chroma =
        new byte[layout == PixelLayout.GreyWithChroma ? layout.Bytes(size) - PixelLayout.Grey.Bytes(size) : 0];

    private int _next = Math.Min(first, files.Count);

    public IReadOnlyList<string> Warnings => [.. _damage.Warnings()];

    public bool HasPixels => true;

    public bool TryRead(Span<byte> pixels, out double time)
    {
        time = _next / info.FrameRate;
        if (_next == files.Count)
        {
            return false;
        }

        if (!Load(files[_next++]))
        {
            _damage.Add(time, _next / info.FrameRate);
        }

        // Damage at the very start has no frame before it, so the first good one stands in.
        if (_frame.Empty() && !files.Skip(_next).Any(Load))
        {
            throw new InvalidDataException($"{files[0]}: neither this picture nor any after it can be read.");
        }

        _frame.AsSpan<byte>().CopyTo(pixels);
        _chroma.CopyTo(pixels[^_chroma.Length..]);
        return true;
    }

    public void Dispose() => _frame.Dispose();

    private bool Load(string file)
    {
        using var picture = FrameFolder.Decode(
            file, layout == PixelLayout.Yuv420 ? ImreadModes.Color : ImreadModes.Grayscale);
        if (picture is null)
        {
            return false;
        }

        Cv2.Resize(picture, _frame, size, interpolation: InterpolationFlags.Area);
        if (layout == PixelLayout.Yuv420)
        {
            Cv2.CvtColor(_frame, _frame, ColorConversionCodes.BGR2YUV_I420);
        }
        else if (layout == PixelLayout.GreyWithChroma)
        {
            LoadChroma(file);
        }

        return true;
    }

    // Decoded apart from the luma, since a codec's own grey differs by a level or two from that of its colours.
    private void LoadChroma(string file)
    {
        using var picture = FrameFolder.Decode(file, ImreadModes.AnyColor);
        if (picture?.Channels() != 3)
        {
            Array.Fill(_chroma, (byte)128);
            return;
        }

        using var small = new Mat();
        Cv2.Resize(picture, small, Planes.ChromaSize(size), interpolation: InterpolationFlags.Area);
        Cv2.CvtColor(small, small, ColorConversionCodes.BGR2YCrCb);
        var colours = small.AsSpan<Vec3b>();
        for (var i = 0; i < colours.Length; i++)
        {
            (_chroma[i], _chroma[colours.Length + i]) = (colours[i].Item2, colours[i].Item1);
        }
    }
}
