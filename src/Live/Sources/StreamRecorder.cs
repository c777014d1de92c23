using ChangeDetection.Live.Settings;
using ChangeDetection.Media.Packets;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Live.Sources;

/// <summary>
/// Holds the last seconds of a camera's own packets, with their sound, and saves them on request as Matroska. It has a
/// connection and an FFmpeg of its own, so that nothing that goes wrong here disturbs the analysis.
/// </summary>
internal sealed class StreamRecorder : IDisposable
{
    // A saved file plays from its first keyframe, and cameras send one at least this often.
    private static readonly TimeSpan Held = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan StallLimit = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);

    private readonly Lock _lock = new();
    private readonly Queue<(DateTime Arrived, byte[] Bytes)> _clusters = [];
    private readonly Dictionary<string, FileStream?> _files = [];
    private readonly CancellationTokenSource _stop = new();
    private readonly Address _address;
    private readonly Action<string> _warn;
    private readonly Thread _reader;
    private byte[] _header = [];

    public StreamRecorder(Address address, Action<string> warn)
    {
        (_address, _warn) = (address, warn);
        _reader = new Thread(Run) { IsBackground = true };
        _reader.Start();
    }

    /// <summary>Saves what is held and all that follows, until <see cref="End"/> or a break in the stream.</summary>
    public void Begin(string path)
    {
        lock (_lock)
        {
            _files[path] = null;
            if (_clusters.Count > 0)
            {
                Save(path, []);
            }
        }
    }

    public void End(string path)
    {
        lock (_lock)
        {
            _files.Remove(path, out var file);
            file?.Dispose();
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _reader.Join();
        _stop.Dispose();
        lock (_lock)
        {
            _files.Keys.ToList().ForEach(End);
        }
    }

    private void Run()
    {
        var hasWarned = false;
        do
        {
            var cause = "its stream ended, or cannot be copied";
            try
            {
                Record();
            }
            catch (Exception error)
            {
                cause = error.Message;
            }

            lock (_lock)
            {
                _files.Where(each => each.Value is not null).ToList().ForEach(each => End(each.Key));
                _clusters.Clear();
                _header = [];
            }

            // If the camera has gone, the analysis says so and ends this first.
            if (!_stop.Token.WaitHandle.WaitOne(RetryInterval) && !hasWarned)
            {
                hasWarned = true;
                _warn($"the second connection, which keeps the original, failed: {cause.TrimEnd('.')}; trying again");
            }
        }
        while (!_stop.IsCancellationRequested);
    }

    private void Record()
    {
        using var stall = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        stall.CancelAfter(StallLimit);
        using var http = _address.IsRtsp ? null : HttpStream.Open(_address, stall.Token);
        var input = http is null ? StreamInput.Of(_address, isForCopy: true) : StreamInput.Of(http, isForCopy: true);
        using var ffmpeg = Ffmpeg.Start(
            "ffmpeg",
            [
                "-nostdin", "-v", "quiet", .. input.Arguments, "-map", "0:v:0", "-map", "0:a:0?", "-c", "copy",
                "-max_interleave_delta", "500000", "-cluster_time_limit", "500", "-flush_packets", "1",
                "-f", "matroska", "pipe:1",
            ]);
        try
        {
            using var killer = stall.Token.Register(ffmpeg.Kill);
            input.SendScript(ffmpeg.StandardInput.BaseStream);
            http?.Feed(ffmpeg.StandardInput.BaseStream, stall.Token);
            while (MatroskaStream.ReadElement(ffmpeg.StandardOutput.BaseStream) is var (id, bytes))
            {
                stall.CancelAfter(StallLimit);
                Add(id, bytes);
            }
        }
        finally
        {
            stall.Cancel();
            Ffmpeg.Stop(ffmpeg);
            Ffmpeg.ClosePipes(ffmpeg);
        }
    }

    private void Add(MatroskaId id, byte[] bytes)
    {
        lock (_lock)
        {
            if (id != MatroskaId.Cluster)
            {
                _header = _clusters.Count == 0 ? [.. _header, .. bytes] : _header;
                return;
            }

            _files.Keys.ToList().ForEach(path => Save(path, bytes));
            _clusters.Enqueue((DateTime.UtcNow, bytes));
            while (_clusters.Count > 1 && DateTime.UtcNow - _clusters.Peek().Arrived > Held)
            {
                _clusters.Dequeue();
            }
        }
    }

    private void Save(string path, byte[] cluster)
    {
        try
        {
            if (_files[path] is not { } file)
            {
                _files[path] = file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, 0);
                file.Write(_header);
                _clusters.ToList().ForEach(earlier => file.Write(earlier.Bytes));
            }

            file.Write(cluster);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            End(path);
            _warn(error.Message);
        }
    }
}
