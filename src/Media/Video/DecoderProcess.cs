using System.Collections.Concurrent;
using System.Diagnostics;

namespace ChangeDetection.Media.Video;

/// <summary>The FFmpeg child process that decodes a video. It runs as far ahead as its pipe holds.</summary>
internal sealed class DecoderProcess : IDecoder
{
    private readonly string _path;
    private readonly Process _ffmpeg;
    private readonly DecoderLog _log;
    private readonly Y4mReader _output;
    private readonly SideOutput? _side;
    private readonly BlockingCollection<DecoderLog.Entry> _entries = [];
    private readonly Thread _logPump;
    private readonly Watchdog _watchdog;
    private DecoderLog.Entry? _peeked;

    public DecoderProcess(string path, VideoInfo info, DecodingPlan plan)
    {
        _path = path;
        _log = plan.IsFed
            ? new DecoderLog(isThinned: false, entry => _entries.Add(PacketDecoder.WithSelection(entry)))
            : new DecoderLog(isThinned: plan.Interval > 0, _entries.Add);
        if (plan.Picture is null)
        {
            _ffmpeg = Ffmpeg.Start("ffmpeg", plan.Arguments(path, info), inColour: true);
        }
        else
        {
            (_ffmpeg, var pipe) = Ffmpeg.StartWithPipe(descriptor => plan.Arguments(path, info, descriptor));
            Ffmpeg.Widen(pipe);
            _side = new SideOutput(pipe, plan.Layout.Bytes(plan.Size));
        }

        info.Fragments?.Feed(_ffmpeg);
        Ffmpeg.Widen(_ffmpeg.StandardOutput.BaseStream);
        _output = new Y4mReader(_ffmpeg.StandardOutput.BaseStream);
        _watchdog = new Watchdog(_ffmpeg);
        _logPump = new Thread(PumpLog) { IsBackground = true };
        _logPump.Start();
    }

    public TimeSpan StallLimit { get; set; } = Ffmpeg.StallLimit;

    public int Id => _ffmpeg.Id;

    public bool EndsDamaged => _log.EndsDamaged;

    public bool IsShared => false;

    /// <summary>Where the packets go, if the plan is to feed them.</summary>
    public Stream Input => _ffmpeg.StandardInput.BaseStream;

    /// <summary>Waits for the log to announce a frame or to end. Returns false if the time runs out first.</summary>
    public bool Wait(TimeSpan limit)
    {
        if (_peeked is null && _entries.TryTake(out var entry, limit))
        {
            _peeked = entry;
        }

        return _peeked is not null || _entries.IsCompleted;
    }

    public bool TryRead(Span<byte> pixels, Span<byte> picture, out DecoderLog.Entry entry)
    {
        entry = default;
        _watchdog.Start(StallLimit);

        // The picture comes first, since FFmpeg may have to write it before it can announce the frame.
        var isRead = (_side is null || _output.TryRead(picture))
            && TryTake(out entry)
            && (!entry.HasPixels || (_side?.TryRead(pixels) ?? _output.TryRead(pixels)));
        _watchdog.Stop();
        return isRead;
    }

    public void Finish(double? lastTime)
    {
        _watchdog.Start(StallLimit);
        _ffmpeg.WaitForExit();
        _watchdog.Stop();
        _logPump.Join();
        var reached = FormattableString.Invariant($"{lastTime ?? 0:0.0} s");
        if (_watchdog.HasFired)
        {
            throw new IOException($"{_path}: the decoder stalled at {reached}.");
        }

        var cause = _log.LastError is null ? "" : $" ({_log.LastError})";
        if (lastTime is null)
        {
            FfmpegVersion.ThrowIfRefused("ffmpeg", _log.Refusal is { } refusal ? [refusal] : []);
            throw new InvalidDataException($"{_path}: no frame could be decoded{cause}.");
        }

        if (_ffmpeg.ExitCode != 0)
        {
            throw new IOException($"{_path}: the decoder died at {reached}, with status {_ffmpeg.ExitCode}{cause}.");
        }
    }

    public void Dispose()
    {
        _watchdog.Dispose();
        Ffmpeg.Stop(_ffmpeg);
        _logPump.Join();
        _side?.Dispose();
        _ffmpeg.StandardOutput.Dispose();
        _ffmpeg.StandardError.Dispose();
        _ffmpeg.Dispose();
        _entries.Dispose();
    }

    private bool TryTake(out DecoderLog.Entry entry)
    {
        Wait(Timeout.InfiniteTimeSpan);
        var isTaken = _peeked is not null;
        (entry, _peeked) = (_peeked ?? default, null);
        return isTaken;
    }

    private void PumpLog()
    {
        while (_ffmpeg.StandardError.ReadLine() is { } line)
        {
            _log.Read(line);
        }

        _log.Flush();
        _entries.CompleteAdding();
    }
}
