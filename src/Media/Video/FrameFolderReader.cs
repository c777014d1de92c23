using OpenCvSharp;

namespace ChangeDetection.Media.Video;

/// <summary>Reads pictures as frames. One that cannot be read repeats the one before, so numbering holds.</summary>
internal sealed class FrameFolderReader(
    IReadOnlyList<string> files, VideoInfo info, Size size, PixelLayout layout, int first = 0) : IFrameReader
{
    private readonly DamageReport _damage = new();
    private readonly Mat _frame = new();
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
        return true;
    }

    public void Dispose() => _frame.Dispose();

    private bool Load(string file)
    {
        using var picture = FrameFolder.Decode(
            file, layout == PixelLayout.Grey ? ImreadModes.Grayscale : ImreadModes.Color);
        if (picture is null)
        {
            return false;
        }

        Cv2.Resize(picture, _frame, size, interpolation: InterpolationFlags.Area);
        if (layout == PixelLayout.Yuv420)
        {
            Cv2.CvtColor(_frame, _frame, ColorConversionCodes.BGR2YUV_I420);
        }

        return true;
    }
}
