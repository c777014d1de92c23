using System.Diagnostics;
using ChangeDetection.Live.Settings;

namespace ChangeDetection.Live.Sources;

/// <summary>A camera's RTSP or HTTP stream.</summary>
internal sealed class StreamSource(Address address, Action<string> warn) : ILiveSource
{
    // Once the fault has been reported, there is time to wait for a distant keyframe.
    private static readonly TimeSpan RetryLimit = TimeSpan.FromSeconds(30);

    private bool _isRetry;

    /// <summary>Short enough that a stall is reported within 10 s.</summary>
    public TimeSpan StallLimit { get; init; } = TimeSpan.FromSeconds(8);

    /// <summary>Whether frames come with a <see cref="LiveFrame.Recorder"/>.</summary>
    public bool KeepsOriginal { get; init; }

    public bool CanWait => false;

    public IEnumerable<LiveFrame> Read(CancellationToken stop)
    {
        using var stall = CancellationTokenSource.CreateLinkedTokenSource(stop);
        stall.CancelAfter(_isRetry ? RetryLimit : StallLimit);
        _isRetry = true;
        using var http = address.IsRtsp ? null : HttpStream.Open(address, stall.Token);
        var input = http is null ? StreamInput.Of(address, isForCopy: false) : StreamInput.Of(http, isForCopy: false);
        using var decoder = new StreamDecoder(input.Arguments, warn);
        input.SendScript(decoder.Input);
        using var recorder = KeepsOriginal ? new StreamRecorder(address, warn) : null;
        using var killer = stall.Token.Register(decoder.Kill);
        http?.Feed(decoder.Input, stall.Token);
        var (clock, watch) = (new StreamClock(warn), Stopwatch.StartNew());
        while (decoder.Read(out var stamp) is { } frame)
        {
            stall.CancelAfter(StallLimit);
            (frame.Clock, frame.Recorder) = (DateTime.UtcNow, recorder);

            // MJPEG has no timestamps, and FFmpeg makes some up.
            frame.Time = clock.Next(http is { IsMjpeg: true } ? null : stamp, watch.Elapsed.TotalSeconds);
            yield return frame;
        }

        var cause = stall.IsCancellationRequested ? StreamFaults.Stalled : decoder.Finish();
        stall.Cancel();
        throw new IOException(cause);
    }
}
