using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Quiet;

/// <summary>
/// Gives every frame of a video with its own stamp, but decodes only the keyframe of a group in which nothing can have
/// happened, and shows that in place of the others.
/// </summary>
internal sealed class SkippingDecoder(string path, VideoInfo info, DecodingPlan plan, QuietWatch watch) : IDecoder
{
    // In frames. After a jump into an open group, the decoder complains of frames before it that it never saw.
    private const int Settling = 24;

    // In groups: starting a decoder takes about as long as decoding this many keyframes.
    private const int HeadStart = 12;

    private readonly QuietFinder _finder = new(path, info, plan, watch);
    private DecoderProcess? _decoder = new(path, info, plan);
    private double _from;
    private int _settling;
    private QuietRun? _run;
    private (PictureGroup Group, byte[] Keyframe) _passing;
    private int _position;
    private double? _last;
    private double _step;
    private Thinning _thinning;
    private (DecodingPlan Plan, DecoderProcess Decoder)? _waiting;

    public bool EndsDamaged => _decoder?.EndsDamaged ?? false;

    public bool TryRead(Span<byte> pixels, Span<byte> picture, out DecoderLog.Entry entry)
    {
        if (_last is { } last)
        {
            watch.Advance(_step);
            if (_run is null && _finder.After(last) is { } run)
            {
                _decoder!.Dispose();
                (_decoder, _run, _passing, _position) = (null, run, run.Take(), 0);
            }
        }

        if (!(_run is not null && TryPass(pixels, out entry)) && !TryDecode(pixels, out entry))
        {
            return false;
        }

        // A hole in the recording is no time for which the view was seen to be empty.
        _step = Math.Clamp(entry.Stamp - _last ?? 1 / info.FrameRate, 1e-6, 2 / info.FrameRate);
        _last = entry.Stamp;
        _thinning = _thinning.After(_last ?? 0, entry.HasPixels);
        return true;
    }

    public void Finish(double? lastTime) => _decoder?.Finish(lastTime);

    public void Dispose()
    {
        _decoder?.Dispose();
        _waiting?.Decoder.Dispose();
        _run?.Dispose();
        _finder.Dispose();
    }

    private bool TryPass(Span<byte> pixels, out DecoderLog.Entry entry)
    {
        if (_position == _passing.Group.Stamps.Length && _run!.Has(1))
        {
            watch.Sizes.Learn(_passing.Group);
            PrepareToResume(_run);
            (_passing, _position) = (_run.Take(), 0);
        }

        var isOver = _position == _passing.Group.Stamps.Length;
        var stamp = isOver ? _passing.Group.End : _passing.Group.Stamps[_position];
        var isKept = _thinning.Keeps(stamp, plan, info);
        entry = new DecoderLog.Entry(stamp, FollowsDamage: false, isKept);
        if (isOver || (isKept && watch.Idle == 0))
        {
            Resume(stamp);
            return false;
        }

        if (isKept)
        {
            _passing.Keyframe.CopyTo(pixels);
        }

        watch.PassedOver += _position++ > 0 ? 1 : 0;
        return true;
    }

    private void PrepareToResume(QuietRun run)
    {
        if (_waiting is null && !run.Remaining.Skip(HeadStart).Any())
        {
            var expected = run.Remaining.SelectMany(group => group.Stamps)
                .Aggregate(_thinning, (now, stamp) => now.After(stamp, now.Keeps(stamp, plan, info)))
                .Resume(run.End, plan, info);
            _waiting = (expected, new DecoderProcess(path, info, expected));
        }
    }

    private void Resume(double stamp)
    {
        _run!.Dispose();
        (_run, _from, _settling) = (null, stamp, Settling);
        var wanted = _thinning.Resume(stamp, plan, info);
        if (_waiting?.Plan != wanted)
        {
            _waiting?.Decoder.Dispose();
            _waiting = null;
        }

        (_decoder, _waiting) = (_waiting?.Decoder ?? new DecoderProcess(path, info, wanted), null);
        _finder.Resume(stamp);
    }

    private bool TryDecode(Span<byte> pixels, out DecoderLog.Entry entry)
    {
        if (!_decoder!.TryRead(pixels, [], out entry))
        {
            return false;
        }

        entry = entry with
        {
            Stamp = _from > 0 && entry.Stamp is { } stamp ? Math.Round(_from + stamp, 6) : entry.Stamp,
            FollowsDamage = entry.FollowsDamage && _settling == 0,
        };
        _settling = Math.Max(0, _settling - 1);
        if (entry.HasPixels)
        {
            watch.See(pixels);
        }

        return true;
    }
}
