using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Quiet;

/// <summary>
/// Gives every frame of a video with its own stamp, but does not decode groups in which nothing can have happened, and
/// shows the keyframe before in their place. If a frame fails to come, FFmpeg reads the rest of the file by itself.
/// </summary>
internal sealed class SkippingDecoder(IndexedVideo video, VideoInfo info, DecodingPlan plan, QuietWatch watch)
    : IDecoder
{
    // In seconds: FFmpeg and the index round stamps apart.
    private const double Rounding = 5e-4;

    private byte[] _key = new byte[plan.Layout.Bytes(plan.Size)];
    private byte[] _nextKey = new byte[plan.Layout.Bytes(plan.Size)];
    private float[]? _keyBlocks;
    private float[]? _nextBlocks;
    private int _frame = video.First;
    private int _group;
    private int? _landing;
    private double _lastShown;
    private bool _hasMetDamage;
    private DecoderProcess? _whole;

    public bool EndsDamaged => _whole?.EndsDamaged ?? false;

    public bool IsShared => _whole is null;

    private PictureGroup Group => video.Groups[_group];

    public bool TryRead(Span<byte> pixels, Span<byte> picture, out DecoderLog.Entry entry)
    {
        if (_whole is not null)
        {
            return _whole.TryRead(pixels, [], out entry);
        }

        entry = default;
        if (_frame > video.First)
        {
            // A hole in the recording is no time for which the view was seen to be empty.
            var step = _frame < video.End ? video.Stamp(_frame) - video.Stamp(_frame - 1) : 1 / info.FrameRate;
            watch.Advance(Math.Min(step, 2 / info.FrameRate));
        }

        if (_frame == video.End)
        {
            return false;
        }

        if (!TryGive(pixels, out var hasPixels))
        {
            return TryGoOnWhole(pixels, out entry);
        }

        _lastShown = hasPixels ? video.Stamp(_frame) : _lastShown;
        entry = new DecoderLog.Entry(Math.Round(info.Delay + video.Stamp(_frame++), 6), _hasMetDamage, hasPixels);
        _hasMetDamage = false;
        return true;
    }

    public void Finish(double? lastTime) => _whole?.Finish(lastTime);

    public void Dispose() => _whole?.Dispose();

    private bool TryGive(Span<byte> pixels, out bool hasPixels)
    {
        hasPixels = video.IsKept(_frame);
        if (_frame == Group.First + 1 && _frame > video.First && _landing is null && !TryLookAhead())
        {
            return false;
        }

        while (_frame >= Group.End)
        {
            LeaveGroup();
        }

        if (_landing == _group)
        {
            (_key, _nextKey, _keyBlocks, _landing) = (_nextKey, _key, _nextBlocks, null);
            _key.CopyTo(pixels);
            return true;
        }

        if (_landing is not null && !(hasPixels && watch.Idle == 0))
        {
            hasPixels &= video.Stamp(_frame) - _lastShown >= watch.Settings.Interval;
            _key.AsSpan(0, hasPixels ? _key.Length : 0).CopyTo(pixels);
            watch.PassedOver++;
            return true;
        }

        return TryDecode(pixels, hasPixels);
    }

    private bool TryDecode(Span<byte> pixels, bool hasPixels)
    {
        _landing = null;
        watch.Finder.EndRun();
        if (!TryFetch(_frame, pixels))
        {
            return false;
        }

        if (_frame == Group.First)
        {
            pixels[.._key.Length].CopyTo(_key);
            _keyBlocks = null;
        }

        if (hasPixels)
        {
            watch.See(pixels);
        }

        return true;
    }

    // The keyframe has just been given. Decides whether to pass over what follows it.
    private bool TryLookAhead()
    {
        if (watch.Finder.Landing(video, _group, watch.Finder.IsInRun) is not { } landing)
        {
            return true;
        }

        var key = video.Groups[landing].First;
        if (!TryFetch(key, _nextKey))
        {
            return false;
        }

        (_keyBlocks, _nextBlocks) = (_keyBlocks ?? watch.Changes.Blocks(_key), watch.Changes.Blocks(_nextKey));

        // Damage is reported by the decoding in full.
        if (!_hasMetDamage && watch.Changes.AreAlike(_keyBlocks, _nextBlocks, watch.Time))
        {
            _landing = landing;
            watch.Pass(video, key - Group.First);
        }
        else
        {
            watch.Finder.Fail(video.Stamp(key) - video.Stamp(Group.First));
        }

        return true;
    }

    private void LeaveGroup()
    {
        if (_landing is not null)
        {
            watch.Sizes.Learn(Group);
        }
        else if (Group.First >= video.First)
        {
            watch.LearnOnceProved(Group);
        }

        _group++;
    }

    private bool TryFetch(int frame, Span<byte> pixels)
    {
        var hasCome = watch.Fetcher.TryFetch(frame, pixels, out var followsDamage);
        _hasMetDamage |= followsDamage;
        return hasCome;
    }

    // It starts from the beginning, since a jump may not land where the index says.
    private bool TryGoOnWhole(Span<byte> pixels, out DecoderLog.Entry entry)
    {
        _whole = new DecoderProcess(video.Source.Path, info, plan);
        var given = _frame > video.First ? info.Delay + video.Stamp(_frame - 1) : double.NegativeInfinity;
        var hasMetDamage = false;
        while (_whole.TryRead(pixels, [], out entry))
        {
            hasMetDamage |= entry.FollowsDamage;
            if (entry.Stamp is not { } stamp || stamp > given + Rounding)
            {
                entry = entry with { FollowsDamage = hasMetDamage };
                return true;
            }
        }

        return false;
    }
}
