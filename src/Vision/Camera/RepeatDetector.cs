using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ChangeDetection.Vision.Camera;

/// <summary>
/// Spots a frame that only shows an earlier one again, as recorders do to fill a constant frame rate and as a hung
/// camera does for good. Taken as new, it would make everything stop and then jump.
/// </summary>
internal sealed class RepeatDetector(int pixels, RepeatSettings? settings = null)
{
    private readonly RepeatSettings _settings = settings ?? new();
    private readonly byte[] _last = new byte[pixels];
    private double _lastTime = double.NaN;
    private int _lastChanged;

    /// <summary>How many pixels differed in the frame last given.</summary>
    public int Changed { get; private set; }

    /// <summary>For how many seconds the picture has stood still since it was last moving; 0 if it is new.</summary>
    /// <param name="frame">The next frame.</param>
    /// <param name="time">Its time.</param>
    /// <param name="patience">Stillness that lasts longer than this is real, and counts as new.</param>
    public double Update(ReadOnlySpan<byte> frame, double time, double patience)
    {
        Changed = CountChanged(frame, _last);
        if (Changed * _settings.ChangeRatio < _lastChanged - _settings.ChangeRatio
            && Changed * 200 < frame.Length
            && time - _lastTime < patience)
        {
            return time - _lastTime;
        }

        // The first frame differs from nothing, which says nothing of how much is moving.
        _lastChanged = double.IsNaN(_lastTime) ? 0 : Changed;
        _lastTime = time;
        frame.CopyTo(_last);
        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountChanged(ReadOnlySpan<byte> a, ReadOnlySpan<byte> b)
    {
        var (count, least) = (0, Vector256.Create(_settings.MinChange));
        for (var i = 0; i <= a.Length - Vector256<byte>.Count; i += Vector256<byte>.Count)
        {
            var (x, y) = (Vector256.Create(a[i..]), Vector256.Create(b[i..]));
            var differs = Vector256.GreaterThan(Vector256.Max(x, y) - Vector256.Min(x, y), least);
            count += (int)uint.PopCount(differs.ExtractMostSignificantBits());
        }

        return count;
    }
}
