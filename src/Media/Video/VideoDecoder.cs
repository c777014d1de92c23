using static System.FormattableString;

namespace ChangeDetection.Media.Video;

/// <summary>Decodes a video and gives each frame its time. It reads ahead only after a frame that is late.</summary>
internal sealed class VideoDecoder(string path, VideoInfo info, DecodingPlan plan, IDecoder? decoder = null)
    : IFrameReader
{
    // Evening out fewer frames than this share is not worth a warning.
    private const double NotableShare = 0.05;

    private readonly IDecoder _ffmpeg = decoder ?? new DecoderProcess(path, info, plan);
    private readonly FrameClock _clock = new(info);
    private readonly ArrivalClock _arrivals = new(1 / info.FrameRate);
    private readonly DamageLocator _damage = new(path, info);
    private readonly Queue<HeldFrame> _ahead = [];
    private readonly Stack<HeldFrame> _spare = [];

    // Of the frame in hand and those read ahead; NaN for one that has none.
    private readonly List<double> _stamps = [];
    private IReadOnlyList<string>? _warnings;
    private bool _hasRunDry;
    private bool _hasEnded;
    private double? _lastTime;
    private double _lastStep;

    /// <summary>Placing any damage takes a second look at the file, so it waits until this is asked for.</summary>
    public IReadOnlyList<string> Warnings => _hasEnded && plan.From is null ? _warnings ??= [.. FindWarnings()] : [];

    public bool HasPixels { get; private set; }

    public bool TryRead(Span<byte> pixels, out double time)
    {
        if (!TryTake(pixels, out var entry))
        {
            time = 0;
            _ffmpeg.Finish(_lastTime);
            _hasEnded = true;
            return false;
        }

        HasPixels = entry.HasPixels;
        time = plan.From + entry.Stamp ?? _clock.Next(info.HasTimestamps ? Steady(entry.Stamp) : null);
        _stamps.RemoveAt(0);
        _damage.Add(entry, time);
        _lastStep = time - _lastTime ?? 0;
        _lastTime = time;
        return true;
    }

    public void Dispose() => _ffmpeg.Dispose();

    private bool TryTake(Span<byte> pixels, out DecoderLog.Entry entry)
    {
        if (!_ahead.TryDequeue(out var held))
        {
            return TryDecode(pixels, plan.Picture?.Pixels, out entry);
        }

        entry = held.Entry;
        if (entry.HasPixels)
        {
            held.Pixels.CopyTo(pixels);
        }

        held.Picture.AsSpan().CopyTo(plan.Picture?.Pixels);
        _spare.Push(held);
        return true;
    }

    private bool TryDecode(Span<byte> pixels, Span<byte> picture, out DecoderLog.Entry entry)
    {
        entry = default;
        _hasRunDry = _hasRunDry || !_ffmpeg.TryRead(pixels, picture, out entry);
        if (!_hasRunDry)
        {
            _stamps.Add(entry.Stamp ?? double.NaN);
        }

        return !_hasRunDry;
    }

    private double? Steady(double? stamp)
    {
        if (stamp is null)
        {
            return null;
        }

        while (!_hasRunDry && _arrivals.NeedsMore(_stamps))
        {
            var held = _spare.TryPop(out var spare)
                ? spare
                : new HeldFrame(new byte[plan.Layout.Bytes(plan.Size)], new byte[plan.Picture?.Pixels.Length ?? 0]);
            if (TryDecode(held.Pixels, held.Picture, out var entry))
            {
                _ahead.Enqueue(held with { Entry = entry });
            }
        }

        return _arrivals.Next(_stamps);
    }

    private IEnumerable<string> FindWarnings()
    {
        if (_arrivals.ShareMoved >= NotableShare)
        {
            yield return "its frames were stamped in bursts, as they arrived, so their times were evened out";
        }

        var (stretches, endsDamaged) = _damage.Locate(_ffmpeg.EndsDamaged, _ffmpeg.IsShared);
        foreach (var warning in stretches)
        {
            yield return warning;
        }

        // The last frame may be held for a while, and headers round.
        var end = _lastTime ?? 0;
        var slack = 0.5 + (2 * Math.Max(_lastStep, 1 / info.FrameRate));
        if (info.HasTimestamps && info.Duration - end > slack)
        {
            yield return Invariant($"ends at {end:0.0} s, but its header says {info.Duration:0.0} s: ")
                + "the rest is lost, or the header is wrong";
        }
        else if (endsDamaged)
        {
            yield return Invariant($"cut short or damaged at {end:0.0} s: anything later is lost");
        }
    }

    private readonly record struct HeldFrame(byte[] Pixels, byte[] Picture)
    {
        public DecoderLog.Entry Entry { get; init; }
    }
}
