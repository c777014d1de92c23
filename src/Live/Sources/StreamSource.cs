using System.Diagnostics;
using System.Text;
using ChangeDetection.Live.Settings;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Live.Sources;

/// <summary>A camera's RTSP or HTTP stream.</summary>
internal sealed class StreamSource(Address address, Action<string> warn) : ILiveSource
{
    // Once the fault has been reported, there is time to wait for a distant keyframe.
    private static readonly TimeSpan RetryLimit = TimeSpan.FromSeconds(30);

    // In microseconds: how long FFmpeg may study a stream before it gives the first frame.
    private const string Study = "500000";

    private bool _isRetry;

    /// <summary>Short enough that a stall is reported within 10 s.</summary>
    public TimeSpan StallLimit { get; init; } = TimeSpan.FromSeconds(8);

    public bool CanWait => false;

    public IEnumerable<LiveFrame> Read(CancellationToken stop)
    {
        using var stall = CancellationTokenSource.CreateLinkedTokenSource(stop);
        stall.CancelAfter(_isRetry ? RetryLimit : StallLimit);
        _isRetry = true;
        using var http = address.IsRtsp ? null : HttpStream.Open(address, stall.Token);
        using var decoder = http is null ? OpenRtsp() : OpenPipe(http);
        using var killer = stall.Token.Register(decoder.Kill);
        http?.Feed(decoder.Input, stall.Token);
        var (clock, watch) = (new StreamClock(warn), Stopwatch.StartNew());
        while (decoder.Read(out var stamp) is { } frame)
        {
            stall.CancelAfter(StallLimit);
            frame.Clock = DateTime.UtcNow;

            // MJPEG has no timestamps, and FFmpeg makes some up.
            frame.Time = clock.Next(http is { IsMjpeg: true } ? null : stamp, watch.Elapsed.TotalSeconds);
            yield return frame;
        }

        var cause = stall.IsCancellationRequested ? StreamFaults.Stalled : decoder.Finish();
        stall.Cancel();
        throw new IOException(cause);
    }

    private StreamDecoder OpenPipe(HttpStream http) => new(
        [
            .. http.IsMjpeg ? (string[])["-probesize", "32"] : ["-analyzeduration", Study],
            "-fpsprobesize", "0", "-protocol_whitelist", "pipe", "-f", http.Format, "-i", "pipe:0",
        ],
        warn);

    private StreamDecoder OpenRtsp()
    {
        var version = FfmpegVersion.Installed;
        (string Name, string Value)[] options =
        [
            ("rtsp_transport", "tcp"), ("allowed_media_types", "video"), ("analyzeduration", Study),
            ("fpsprobesize", "0"),

            // In microseconds. It ends a decoder that is left behind, with a silent camera, when we are killed.
            (version.RtspTimeout, "35000000"),
        ];
        string[] allowed = ["-protocol_whitelist", "pipe,rtsp,rtsps,rtp,tcp,tls"];
        if (!version.HasScriptOptions)
        {
            var flags = options.SelectMany(option => (string[])[$"-{option.Name}", option.Value]);
            return new StreamDecoder([.. allowed, .. flags, "-i", address.Reveal()], warn);
        }

        // A script on the standard input keeps the URL out of the process list.
        var script = $"ffconcat version 1.0\nfile '{address.Reveal().Replace("'", @"'\''")}'\n"
            + string.Concat(options.Select(option => $"option {option.Name} {option.Value}\n"));
        var decoder = new StreamDecoder(
            [.. allowed, "-probesize", "32", "-fpsprobesize", "0", "-f", "concat", "-safe", "0", "-i", "pipe:0"], warn);
        try
        {
            decoder.Input.Write(Encoding.UTF8.GetBytes(script));
            decoder.Input.Close();
            return decoder;
        }
        catch (IOException)
        {
            decoder.Dispose();
            throw;
        }
    }
}
