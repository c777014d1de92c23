using ChangeDetection.Live.Settings;
using ChangeDetection.Media.Packets;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Live.Sources;

/// <summary>
/// Holds the last seconds of a camera's own packets, with their sound, and saves them on request. It has a
/// connection and an FFmpeg of its own, so that nothing that goes wrong here disturbs the analysis.
/// </summary>
internal sealed class StreamRecorder : IDisposable
{
    /// <summary>What a saved file's name ends in: MPEG-TS stays so, and all else becomes Matroska.</summary>
    public static readonly string[] Extensions = [".mkv", ".ts"];

    // In bytes: a whole number of MPEG-TS packets.
    private const int TransportChunk = 22 * 188;

    // A saved file plays from its first keyframe, and cameras send one at least this often.
    private static readonly TimeSpan Held = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan StallLimit = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);

    private readonly Lock _lock = new();
    private readonly Queue<(DateTime Arrived, byte[] Bytes)> _pieces = [];
    private readonly Dictionary<string, FileStream?> _files = [];
    private readonly CancellationTokenSource _stop = new();
    private readonly Address _address;
    private readonly Action<string> _warn;
    private readonly Thread _reader;
    private byte[] _header = [];
    private volatile bool _isTransport;

    public StreamRecorder(Address address, Action<string> warn)
    {
        (_address, _warn) = (address, warn);
        _reader = new Thread(Run) { IsBackground = true };
        _reader.Start();
    }

    /// <summary>Saves what is held and all that follows, until <see cref="End"/> or a break in the stream.</summary>
    /// <param name="path">The file, without its extension.</param>
    public void Begin(string path)
    {
        lock (_lock)
        {
            _files[path] = null;
            if (_pieces.Count > 0)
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
                _pieces.Clear();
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

        // AAC from MPEG-TS lacks the description that Matroska must have at its start.
        _isTransport = http?.Format == "mpegts";
        string[] format = _isTransport ? ["-f", "mpegts"] : ["-cluster_time_limit", "500", "-f", "matroska"];
        using var ffmpeg = Ffmpeg.Start(
            "ffmpeg",
            [
                "-nostdin", "-v", "quiet", .. input.Arguments, "-map", "0:v:0", "-map", "0:a:0?", "-c", "copy",
                "-max_interleave_delta", "500000", "-flush_packets", "1", .. format, "pipe:1",
            ]);
        try
        {
            using var killer = stall.Token.Register(ffmpeg.Kill);
            input.SendScript(ffmpeg.StandardInput.BaseStream);
            http?.Feed(ffmpeg.StandardInput.BaseStream, stall.Token);
            while (ReadPiece(ffmpeg.StandardOutput.BaseStream) is var (isHeader, bytes))
            {
                stall.CancelAfter(StallLimit);
                Add(isHeader, bytes);
            }
        }
        finally
        {
            stall.Cancel();
            Ffmpeg.Stop(ffmpeg);
            Ffmpeg.ClosePipes(ffmpeg);
        }
    }

    private (bool IsHeader, byte[] Bytes)? ReadPiece(Stream output)
    {
        if (!_isTransport)
        {
            return MatroskaStream.ReadElement(output) is var (id, element) ? (id != MatroskaId.Cluster, element) : null;
        }

        var chunk = new byte[TransportChunk];
        var read = output.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
        return read == chunk.Length ? (false, chunk) : null;
    }

    private void Add(bool isHeader, byte[] bytes)
    {
        lock (_lock)
        {
            if (isHeader)
            {
                _header = _pieces.Count == 0 ? [.. _header, .. bytes] : _header;
                return;
            }

            _files.Keys.ToList().ForEach(path => Save(path, bytes));
            _pieces.Enqueue((DateTime.UtcNow, bytes));
            while (_pieces.Count > 1 && DateTime.UtcNow - _pieces.Peek().Arrived > Held)
            {
                _pieces.Dequeue();
            }
        }
    }

    private void Save(string path, byte[] piece)
    {
        try
        {
            if (_files[path] is not { } file)
            {
                var name = path + Extensions[_isTransport ? 1 : 0];
                _files[path] = file = new FileStream(name, FileMode.Create, FileAccess.Write, FileShare.Read, 0);
                file.Write(_header);
                _pieces.ToList().ForEach(earlier => file.Write(earlier.Bytes));
            }

            file.Write(piece);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            End(path);
            _warn(error.Message);
        }
    }
}
