using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Live.Sources;

/// <summary>The FFmpeg child process that decodes one connection. Its frames all have the first one's size.</summary>
internal sealed partial class StreamDecoder : IDisposable
{
    // FFmpeg's own words are never passed on, since they quote the URL.
    private static readonly (string Words, string Cause)[] Causes =
    [
        ("401 Unauthorized", StreamFaults.WrongLogin),
        ("403 Forbidden", "this user may not see the stream"),
        ("404 Not Found", "the server has no stream at that path"),
        ("Connection refused", "the connection was refused"),
        ("No route to host", "the host cannot be reached"),
        ("Failed to resolve", "the host's name is not known"),
        ("[tls @", "TLS failed: check that this is the port for rtsps, and that FFmpeg trusts its certificate"),
        ("Invalid data found", "what it sends is not video that can be decoded"),
    ];

    private readonly Process _ffmpeg;
    private readonly Action<string> _warn;
    private readonly BlockingCollection<DecoderLog.Entry> _entries = [];
    private readonly Thread _logPump;
    private Size? _size;
    private string? _cause;

    public StreamDecoder(IEnumerable<string> input, Action<string> warn)
    {
        _warn = warn;
        _ffmpeg = Ffmpeg.Start(
            "ffmpeg",
            [
                // Each further decoding thread would hold back a frame.
                "-nostdin", "-hide_banner", "-nostats", "-loglevel", "repeat+level+info", "-max_error_rate", "1",
                "-threads", "1", "-filter_threads", "1", "-copyts", .. input, "-map", "0:v:0", "-vf",
                $"settb=AVTB,showinfo=checksum=0,scale='2*trunc(min(iw,{LiveFrame.MaxWidth})/2)':-2"
                + ":flags=area:out_range=tv,format=yuv420p,setpts=N",
                .. FfmpegVersion.Installed.PassFramesThrough, "-enc_time_base", "1/1000000", "-threads", "1",
                "-flush_packets", "1", "-f", "yuv4mpegpipe", "pipe:1",
            ]);
        Ffmpeg.Widen(Output);
        _logPump = new Thread(PumpLog) { IsBackground = true };
        _logPump.Start();
    }

    public Stream Input => _ffmpeg.StandardInput.BaseStream;

    private Stream Output => _ffmpeg.StandardOutput.BaseStream;

    /// <summary>The next frame and its timestamp, or null once no more come.</summary>
    public LiveFrame? Read(out double? stamp)
    {
        stamp = null;
        _size ??= ReadHeader();
        if (_size is not { } size || ReadLine() != "FRAME")
        {
            return null;
        }

        var frame = new LiveFrame(size);
        if (Output.ReadAtLeast(frame.Pixels, frame.Pixels.Length, throwOnEndOfStream: false) < frame.Pixels.Length)
        {
            frame.Dispose();
            return null;
        }

        stamp = _entries.TryTake(out var entry, TimeSpan.FromSeconds(1)) ? entry.Stamp : null;
        return frame;
    }

    /// <summary>Why the frames stopped.</summary>
    public string Finish()
    {
        _logPump.Join(TimeSpan.FromSeconds(1));
        return _size is null ? _cause ?? "it gave no picture" : "the stream ended";
    }

    public void Kill() => _ffmpeg.Kill();

    public void Dispose()
    {
        Ffmpeg.Stop(_ffmpeg);
        _logPump.Join();
        Ffmpeg.ClosePipes(_ffmpeg);
        _ffmpeg.Dispose();
        _entries.Dispose();
    }

    private Size? ReadHeader() => Header().Match(ReadLine()) is { Success: true } header
        ? new Size(
            int.Parse(header.Groups[1].ValueSpan, CultureInfo.InvariantCulture),
            int.Parse(header.Groups[2].ValueSpan, CultureInfo.InvariantCulture))
        : null;

    private string ReadLine()
    {
        var line = new StringBuilder();
        for (var next = Output.ReadByte(); next is not ('\n' or < 0); next = Output.ReadByte())
        {
            line.Append((char)next);
        }

        return line.ToString();
    }

    private void PumpLog()
    {
        var log = new DecoderLog(isThinned: false, _entries.Add);
        string? size = null;
        while (_ffmpeg.StandardError.ReadLine() is { } line)
        {
            log.Read(line);
            if (FrameSize().Match(line) is { Success: true } frame)
            {
                if (size is not null && size != frame.Groups[1].Value)
                {
                    _warn($"the picture's size changed from {size} to {frame.Groups[1].Value}");
                }

                size = frame.Groups[1].Value;
            }
            else if (size is null)
            {
                _cause ??= Array.Find(Causes, known => line.Contains(known.Words, StringComparison.Ordinal)).Cause;
            }
        }

        _entries.CompleteAdding();
    }

    [GeneratedRegex(@"^YUV4MPEG2 W([0-9]{1,5}) H([0-9]{1,5}) ")]
    private static partial Regex Header();

    [GeneratedRegex(@"pts_time:.* s:([0-9]+x[0-9]+) ")]
    private static partial Regex FrameSize();
}
