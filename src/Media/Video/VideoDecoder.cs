using System.Collections.Concurrent;
using System.Diagnostics;

namespace ChangeDetection.Media.Video;

/// <summary>Decodes a video in an FFmpeg child process, which runs as far ahead as its pipe holds.</summary>
internal sealed class VideoDecoder : IFrameReader
{
    private readonly string _path;
    private readonly VideoInfo _info;
    private readonly DecodingPlan _plan;
    private readonly Process _ffmpeg;
    private readonly FrameClock _clock;
    private readonly DecoderLog _log;
    private readonly DamageReport _damage = new();
    private readonly Y4mReader _output;
    private readonly SideOutput? _side;
    private readonly BlockingCollection<DecoderLog.Entry> _entries = [];
    private readonly Thread _logPump;
    private readonly Timer _watchdog;
    private volatile bool _hasStalled;
    private double? _lastTime;
    private double _lastStep;

    public VideoDecoder(string path, VideoInfo info, DecodingPlan plan)
    {
        (_path, _info, _plan) = (path, info, plan);
        _clock = new FrameClock(info);
        _log = new DecoderLog(isThinned: plan.Interval > 0, _entries.Add);
        if (plan.Picture is null)
        {
            _ffmpeg = Ffmpeg.Start("ffmpeg", plan.Arguments(path, info));
        }
        else
        {
            (_ffmpeg, var pipe) = Ffmpeg.StartWithPipe(descriptor => plan.Arguments(path, info, descriptor));
            Ffmpeg.Widen(pipe);
            _side = new SideOutput(pipe, plan.Layout.Bytes(plan.Size));
        }

        Ffmpeg.Widen(_ffmpeg.StandardOutput.BaseStream);
        _output = new Y4mReader(_ffmpeg.StandardOutput.BaseStream);
        _watchdog = new Timer(_ => GiveUp());
        _logPump = new Thread(PumpLog) { IsBackground = true };
        _logPump.Start();
    }

    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public bool HasPixels { get; private set; }

    public TimeSpan StallLimit { get; set; } = Ffmpeg.StallLimit;

    /// <summary>The child process.</summary>
    public int ProcessId => _ffmpeg.Id;

    public bool TryRead(Span<byte> pixels, out double time)
    {
        _watchdog.Change(StallLimit, Timeout.InfiniteTimeSpan);

        // The picture comes first, since FFmpeg may have to write it before it can announce the frame.
        if ((_plan.Picture is { } picture && !_output.TryRead(picture.Pixels))
            || !_entries.TryTake(out var entry, Timeout.Infinite)
            || (entry.HasPixels && !(_side?.TryRead(pixels) ?? _output.TryRead(pixels))))
        {
            time = 0;
            Finish();
            return false;
        }

        _watchdog.Change(Timeout.Infinite, Timeout.Infinite);
        HasPixels = entry.HasPixels;
        time = _plan.From + entry.Stamp ?? _clock.Next(entry.Stamp);
        if (entry.FollowsDamage)
        {
            _damage.Add(_lastTime ?? 0, time);
        }

        _lastStep = time - _lastTime ?? 0;
        _lastTime = time;
        return true;
    }

    public void Dispose()
    {
        _watchdog.Dispose();
        Ffmpeg.Stop(_ffmpeg);
        _logPump.Join();
        _side?.Dispose();
        _ffmpeg.Dispose();
        _entries.Dispose();
    }

    // Killing it closes its pipes, which ends the reader's wait.
    private void GiveUp()
    {
        _hasStalled = true;
        try
        {
            _ffmpeg.Kill();
        }
        catch (InvalidOperationException)
        {
            // It was disposed of just as the time ran out.
        }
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

    private void Finish()
    {
        _ffmpeg.WaitForExit();
        _watchdog.Change(Timeout.Infinite, Timeout.Infinite);
        _logPump.Join();
        var reached = FormattableString.Invariant($"{_lastTime ?? 0:0.0} s");
        if (_hasStalled)
        {
            throw new IOException($"{_path}: the decoder stalled at {reached}.");
        }

        var cause = _log.LastError is null ? "" : $" ({_log.LastError})";
        if (_lastTime is not { } end)
        {
            throw new InvalidDataException($"{_path}: no frame could be decoded{cause}.");
        }

        if (_ffmpeg.ExitCode != 0)
        {
            throw new IOException($"{_path}: the decoder died at {reached}, with status {_ffmpeg.ExitCode}{cause}.");
        }

        Warnings = [.. _damage.Warnings(), .. EndWarnings(end)];
    }

    private IEnumerable<string> EndWarnings(double end)
    {
        // The last frame may be held for a while, and headers round.
        var slack = 0.5 + (2 * Math.Max(_lastStep, 1 / _info.FrameRate));
        if (_info.Duration - end > slack)
        {
            yield return FormattableString.Invariant(
                $"ends at {end:0.0} s, but its header says {_info.Duration:0.0} s: ")
                + "the rest is lost, or the header is wrong";
        }
        else if (_log.EndsDamaged)
        {
            yield return FormattableString.Invariant($"cut short or damaged at {end:0.0} s: anything later is lost");
        }
    }
}
