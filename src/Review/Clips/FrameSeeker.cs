using ChangeDetection.Activity;
using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Review.Clips;

/// <summary>Fetches chosen frames of footage, in rising order, and jumps over the rest where that is safe.</summary>
internal sealed class FrameSeeker(Footage footage, Size size) : IDisposable
{
    // In seconds. A jump starts a decoder and goes back to a key frame, which costs about as much as reading this far.
    private const double ShortestJump = 10;

    // In seconds. Matroska rounds its timestamps to milliseconds.
    private const double Tolerance = 0.002;

    private bool _canJump = footage.CanJump;
    private IFrameReader? _reader;
    private double? _origin;
    private (int Frame, double Time) _last = (-1, 0);

    /// <summary>Fills the pixels with the snapshot's frame, as YUV 4:2:0.</summary>
    public void Read(Snapshot wanted, byte[] pixels)
    {
        if (_canJump && wanted.Frame > _last.Frame + 1 && wanted.Time - _last.Time > ShortestJump)
        {
            _canJump = TryJump(wanted.Time, pixels);
            _last = (_canJump ? wanted.Frame : -1, 0);
            if (!_canJump)
            {
                Restart(null);
            }
        }

        _reader ??= footage.Read(size, PixelLayout.Yuv420);
        for (var frame = _last.Frame; frame < wanted.Frame; frame++)
        {
            if (!_reader.TryRead(pixels, out _))
            {
                throw new IOException($"{footage.Path}: changed while it was being read.");
            }
        }

        _last = (wanted.Frame, wanted.Time);
    }

    public void Dispose() => _reader?.Dispose();

    private bool TryJump(double time, byte[] pixels)
    {
        try
        {
            _origin ??= FirstTimeFrom(0, pixels);
            return _origin + time is { } target
                && FirstTimeFrom(target - Tolerance, pixels) is { } reached
                && Math.Abs(reached - target) < Tolerance;
        }
        catch (InvalidDataException)
        {
            // The index is damaged or missing, but the frames can still be counted from the start.
            return false;
        }
    }

    private double? FirstTimeFrom(double time, byte[] pixels)
    {
        Restart(footage.ReadFrom(time, size, PixelLayout.Yuv420));
        return _reader!.TryRead(pixels, out var first) ? first : null;
    }

    private void Restart(IFrameReader? reader)
    {
        _reader?.Dispose();
        _reader = reader;
    }
}
