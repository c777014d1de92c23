using System.Buffers;
using System.Collections.Concurrent;
using ChangeDetection.Media.Packets;

namespace ChangeDetection.Media.Video;

/// <summary>
/// An FFmpeg that decodes the packets that it is sent, from any place in any file of one format. Each goes with a
/// serial number, which comes back with its frame. Numbers must rise in the order of showing.
/// </summary>
internal sealed class PacketDecoder : IDisposable
{
    /// <summary>The filter that drops the frames whose pixels are not wanted: those with an odd stamp.</summary>
    public const string Selection = "select='not(mod(pts,2))',";

    // In microseconds, from one serial number to the next. FFmpeg then sees an ordinary frame rate.
    private const long Step = 40_000;

    private readonly BlockingCollection<(byte[] Bytes, int Length, double Stamp, bool IsKey)> _outbox = [];
    private readonly DecoderProcess _ffmpeg;
    private readonly Thread _writer;

    public PacketDecoder(string path, VideoInfo info, DecodingPlan plan, CodedFormat format)
    {
        _ffmpeg = new DecoderProcess(path, info, plan with { IsFed = true });
        var input = _ffmpeg.Input;
        Ffmpeg.Widen(input);
        _writer = new Thread(() => Write(input, format, info.IsFullRange)) { IsBackground = true };
        _writer.Start();
    }

    /// <summary>Whether it has been told that no more packets come.</summary>
    public bool IsClosed => _outbox.IsAddingCompleted;

    /// <summary>Says of a frame in the log whether <see cref="Selection"/> lets it through.</summary>
    public static DecoderLog.Entry WithSelection(DecoderLog.Entry entry) =>
        entry with { HasPixels = Microseconds(entry) % 2 == 0 };

    /// <summary>Queues a packet.</summary>
    /// <param name="bytes">Rented from the shared pool, to which it is returned.</param>
    /// <param name="packet">Its entry.</param>
    /// <param name="serial">From 0.</param>
    /// <param name="isWanted">Whether its pixels are.</param>
    public void Send(byte[] bytes, Packet packet, long serial, bool isWanted) =>
        _outbox.Add((bytes, packet.Size, ((serial * Step) + (isWanted ? 0 : 1)) / 1e6, packet.IsKey));

    /// <summary>Makes it give up the frames that it holds.</summary>
    public void Close() => _outbox.CompleteAdding();

    /// <inheritdoc cref="DecoderProcess.Wait"/>
    public bool Wait(TimeSpan limit) => _ffmpeg.Wait(limit);

    /// <summary>Reads the next frame. Null once no more come.</summary>
    public (long Serial, bool FollowsDamage)? Read(Span<byte> pixels) =>
        _ffmpeg.TryRead(pixels, [], out var entry) && Microseconds(entry) is { } stamp
            ? (stamp / Step, entry.FollowsDamage)
            : null;

    public void Dispose()
    {
        Close();
        _ffmpeg.Dispose();
        _writer.Join();
        _outbox.Dispose();
    }

    private static long? Microseconds(DecoderLog.Entry entry) =>
        entry.Stamp is { } stamp ? (long)Math.Round(stamp * 1e6) : null;

    private void Write(Stream input, CodedFormat format, bool isFullRange)
    {
        try
        {
            using var closed = input;
            var container = MatroskaWriter.Coded(input, format, isFullRange);
            foreach (var (bytes, length, stamp, isKey) in _outbox.GetConsumingEnumerable())
            {
                container.Write(bytes.AsSpan(0, length), stamp, isKey);
                ArrayPool<byte>.Shared.Return(bytes);
            }
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // FFmpeg has gone. Its reader finds that the frames have stopped.
        }
    }
}
