using ChangeDetection.Media.Packets;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Quiet;

/// <summary>
/// Gives any later frame of a recording's files from one decoder. To keep that busy it sends packets ahead, by a guess
/// of which frames will be asked for, and on into the next file. A wrong guess costs time and changes no frame.
/// </summary>
/// <param name="finder">Guesses which groups will be passed over.</param>
internal sealed class FrameFetcher(QuietFinder finder) : IDisposable
{
    // In frames: more than any decoder holds back.
    private const int MostAhead = 64;

    // A decoder that is silent for this long may be waiting for more packets.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly List<(Step Step, long Serial)> _sent = [];
    private (string Path, VideoInfo Info, DecodingPlan Plan) _opened;
    private IndexedVideo? _current;
    private Lazy<IndexedVideo?>? _next;
    private PacketDecoder? _decoder;
    private IEnumerator<(Step Step, long Serial)>? _route;
    private long _serials;
    private bool _isJumping;
    private int _extraLead;
    private int _sinceError = MostAhead;

    private int Lead =>
        DecodingPlan.Threads + _opened.Info.ReorderDelay + 2 + _extraLead + (_isJumping ? 0 : IndexedVideo.Reordering);

    /// <summary>Moves on to a file. Null if its frames cannot be fetched this way.</summary>
    /// <param name="path">The file.</param>
    /// <param name="info">What its header says.</param>
    /// <param name="plan">What is wanted of its frames.</param>
    /// <param name="next">The file that is likely to be opened after it.</param>
    public IndexedVideo? Open(string path, VideoInfo info, DecodingPlan plan, string? next)
    {
        var reading = IndexedVideo.Reading.Of(path, info, plan);
        var expected = _next is { IsValueCreated: true } ? _next.Value : null;
        var video = expected?.Source == reading ? expected : IndexedVideo.Open(reading);
        if (video is null || video != expected || plan != _opened.Plan || info.IsFullRange != _opened.Info.IsFullRange)
        {
            Stop();
        }

        _current?.Dispose();
        (video == expected ? null : expected)?.Dispose();
        (_current, _opened) = (video, (path, info, plan));
        _next = new(() => next is null ? null : IndexedVideo.Open(IndexedVideo.Reading.Of(next, info, plan)));
        return video?.Format.Codec == info.Codec && video?.Format.Size == info.Size ? video : null;
    }

    /// <summary>Decodes a frame of the open file. Returns false if it does not come.</summary>
    /// <param name="frame">Its number.</param>
    /// <param name="pixels">Filled if it is kept or a keyframe. Otherwise it may be overwritten.</param>
    /// <param name="followsDamage">Whether an error has come, which may be about a later frame.</param>
    public bool TryFetch(int frame, Span<byte> pixels, out bool followsDamage)
    {
        // An error about a file's first frames comes while the file before is being read.
        followsDamage = frame == _current!.First && _sinceError < MostAhead;
        try
        {
            var wanted = SerialOf(frame) ?? Restart(frame);
            while (Read(pixels) is var (serial, isDamaged) && serial <= wanted)
            {
                followsDamage |= isDamaged;
                _sinceError = isDamaged ? 0 : Math.Min(_sinceError + 1, MostAhead);
                _sent.RemoveAll(each => each.Serial <= serial);
                if (serial == wanted)
                {
                    return true;
                }
            }
        }
        catch (IOException)
        {
            // A file has shrunk or gone. A full decoding says what is left of it.
        }

        Stop();
        return false;
    }

    /// <summary>Ends the decoder. Another starts if a frame is asked for.</summary>
    public void Stop()
    {
        _decoder?.Dispose();
        _route?.Dispose();
        _sent.Clear();
        (_decoder, _route, _sinceError) = (null, null, MostAhead);
    }

    public void Dispose()
    {
        Stop();
        _current?.Dispose();
        (_next is { IsValueCreated: true } ? _next.Value : null)?.Dispose();
    }

    private long? SerialOf(int frame)
    {
        foreach (var (step, serial) in _sent)
        {
            if (step.Frame == frame && step.Video == _current)
            {
                return serial;
            }
        }

        return null;
    }

    // What was sent before is still decoded, and dropped. Returns the serial number that the frame will have.
    private long Restart(int frame)
    {
        if (_decoder is not { IsClosed: false })
        {
            _decoder?.Dispose();
            _decoder = null;
            _decoder = new PacketDecoder(_opened.Path, _opened.Info, _opened.Plan, _current!.Format);
        }

        var group = _current!.EntryFor(frame);
        var offset = _serials - _current.Groups[group].First;
        _sent.Clear();
        _route?.Dispose();
        _route = Route(_current, group, frame, offset).GetEnumerator();
        return offset + frame;
    }

    private (long Serial, bool FollowsDamage)? Read(Span<byte> pixels)
    {
        for (var waited = TimeSpan.Zero; waited < Ffmpeg.StallLimit; waited += Patience)
        {
            while (_sent.Count < Math.Min(Lead, MostAhead) && !_decoder!.IsClosed)
            {
                SendNext(_decoder);
            }

            if (_decoder!.Wait(Patience))
            {
                return _decoder.Read(pixels);
            }

            _extraLead = Math.Min(_extraLead + DecodingPlan.Threads, MostAhead);
        }

        return null;
    }

    private void SendNext(PacketDecoder decoder)
    {
        if (!_route!.MoveNext())
        {
            decoder.Close();
            return;
        }

        var ((video, frame, isJump), serial) = _route.Current;
        var (packet, bytes) = (video.PacketOf(frame), video.Rent(frame));
        if (isJump)
        {
            NalUnits.MarkJump(bytes.AsSpan(0, packet.Size), video.Format);
        }

        decoder.Send(bytes, packet, serial, isWanted: packet.IsKey || video.IsKept(frame));
        _sent.Add(_route.Current);
        (_serials, _isJumping) = (Math.Max(_serials, serial + 1), isJump);
    }

    // The packets from a group's keyframe on. Every frame is decoded as far as the one that is needed.
    private IEnumerable<(Step Step, long Serial)> Route(IndexedVideo video, int group, int needed, long offset)
    {
        while (true)
        {
            var key = video.Groups[group].First;
            yield return (new Step(video, key, IsJump: true), offset + key);
            for (var isInRun = finder.IsInRun; group < video.Groups.Count;)
            {
                var landing = video.Groups[group].First >= needed ? finder.Landing(video, group, isInRun) : null;
                var frames = landing is { } to ? new([video.Groups[to].First]) : video.DecodingOrder(group);
                foreach (var frame in frames)
                {
                    yield return (new Step(video, frame, IsJump: landing is not null), offset + frame);
                }

                (group, isInRun) = (landing ?? group + 1, landing is not null);
            }

            // Only one file is looked ahead to, so very short files each end their decoder.
            if (video != _current || _next!.Value is not { } next || next.Format != video.Format)
            {
                yield break;
            }

            (video, group, needed, offset) = (next, 0, next.First, _serials);
        }
    }

    private readonly record struct Step(IndexedVideo Video, int Frame, bool IsJump);
}
