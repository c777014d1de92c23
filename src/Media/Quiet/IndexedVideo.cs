using System.Buffers;
using ChangeDetection.Media.Packets;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Quiet;

/// <summary>
/// An open video file whose packets can be read in any order. Frames are numbered in the order of showing, those that
/// an edit list hides included. The packets up to a keyframe's number are exactly those of the frames up to it.
/// </summary>
internal sealed class IndexedVideo : IDisposable
{
    /// <summary>In frames: a packet is never stored further than this after where it is shown.</summary>
    public const int Reordering = 16;

    private readonly FileStream _file;
    private readonly PacketTable _table;
    private readonly int[] _packetOfFrame;
    private readonly int[] _frameOfPacket;
    private readonly bool[] _isKept;
    private readonly List<PictureGroup> _groups = [];
    private readonly Dictionary<int, bool> _entries = [];

    private IndexedVideo(FileStream file, PacketTable table, Reading reading)
    {
        (_file, _table, Source) = (file, table, reading);
        DropUndecodableStart();
        var times = table.Packets.Select(packet => packet.Time).ToArray();
        _packetOfFrame = [.. Enumerable.Range(0, times.Length)];
        Array.Sort(times, _packetOfFrame);
        (_frameOfPacket, _isKept) = (new int[times.Length], new bool[times.Length]);
        foreach (var (frame, packet) in _packetOfFrame.Index())
        {
            _frameOfPacket[packet] = frame;
        }

        (First, End) = (times.Count(time => time < table.ShownFrom), times.Count(time => time < table.ShownUntil));
    }

    public Reading Source { get; }

    public CodedFormat Format => _table.Format;

    /// <summary>The first frame that is shown.</summary>
    public int First { get; }

    /// <summary>The frame after the last that is shown.</summary>
    public int End { get; }

    /// <summary>The last of them runs to the end of the file, and no keyframe closes it.</summary>
    public IReadOnlyList<PictureGroup> Groups => _groups;

    /// <summary>Null if the file cannot be opened, or its packets cannot be relied on.</summary>
    public static IndexedVideo? Open(Reading reading)
    {
        FileStream? file = null;
        try
        {
            file = new FileStream(reading.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            if (PacketTable.Read(file, reading.Stream) is { } table
                && new IndexedVideo(file, table, reading) is { } video
                && video.TryDivide())
            {
                file = null;
                return video;
            }

            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>In seconds from the first frame shown.</summary>
    public double Stamp(int frame) => Math.Round((PacketOf(frame).Time - PacketOf(First).Time) * _table.Tick, 6);

    /// <summary>Whether a full decoding gives a frame's pixels.</summary>
    public bool IsKept(int frame) => _isKept[frame];

    public Packet PacketOf(int frame) => _table.Packets[_packetOfFrame[frame]];

    /// <summary>The frames of the packets that follow a group's keyframe, as far as they give the next one.</summary>
    public ArraySegment<int> DecodingOrder(int group) => new ArraySegment<int>(_frameOfPacket)[
        (_groups[group].First + 1)..Math.Min(_groups[group].End + 1, _frameOfPacket.Length)];

    /// <summary>Whether decoding can begin at a group's keyframe. Containers mark others too.</summary>
    public bool CanEnter(int group)
    {
        if (!_entries.TryGetValue(group, out var isEntry))
        {
            _entries[group] = isEntry = NalUnits.IsEntry(Read(PacketOf(_groups[group].First)), Format);
        }

        return isEntry;
    }

    /// <summary>The last group from which a frame can be reached.</summary>
    public int EntryFor(int frame)
    {
        var group = _groups.FindLastIndex(each => each.First <= frame);
        while (!CanEnter(group))
        {
            group--;
        }

        return group;
    }

    /// <summary>A frame's packet, at the start of an array from the shared pool.</summary>
    public byte[] Rent(int frame)
    {
        var packet = PacketOf(frame);
        var bytes = ArrayPool<byte>.Shared.Rent(packet.Size);
        Fill(bytes.AsSpan(0, packet.Size), packet);
        return bytes;
    }

    public void Dispose() => _file.Dispose();

    private byte[] Read(Packet packet)
    {
        var bytes = new byte[packet.Size];
        Fill(bytes, packet);
        return bytes;
    }

    private void Fill(Span<byte> bytes, Packet packet)
    {
        _file.Position = packet.Offset;
        _file.ReadExactly(bytes);
    }

    // A file that was cut from a stream of open groups begins with frames that need the file before.
    private void DropUndecodableStart()
    {
        var packets = _table.Packets;
        var leading = packets.Skip(1).Take(Reordering).TakeWhile(packet => packet.Time < packets[0].Time);
        packets.RemoveRange(1, leading.TakeWhile(packet => NalUnits.IsSkippedOnEntry(Read(packet), Format)).Count());
    }

    private bool TryDivide()
    {
        var count = _packetOfFrame.Length;
        if (First >= End || _packetOfFrame[0] != 0 || !Enumerable.Range(1, count - 1).All(IsInOrder))
        {
            return false;
        }

        int[] sizes = [.. _packetOfFrame.Select(packet => _table.Packets[packet].Size)];
        var (key, latest) = (0, 0);
        for (var frame = 1; frame < End; frame++)
        {
            latest = Math.Max(latest, _frameOfPacket[frame]);
            if (latest == frame && PacketOf(frame).IsKey)
            {
                _groups.Add(new PictureGroup(key, new(sizes, key, frame - key), Stamp(frame) - Stamp(key)));
                key = frame;
            }
        }

        _groups.Add(new PictureGroup(key, new(sizes, key, count - key), Stamp(count - 1) - Stamp(key)));
        Thin();
        return CanEnter(0);

        bool IsInOrder(int frame) =>
            Stamp(frame) > Stamp(frame - 1) && _packetOfFrame[frame] <= frame + Reordering;
    }

    // As the filter graph of a full decoding does.
    private void Thin()
    {
        for (var (frame, last) = (First, First); frame < End; frame++)
        {
            _isKept[frame] = frame == First
                || frame - last >= Source.FramesApart
                || Stamp(frame) - Stamp(last) >= Source.Interval;
            last = _isKept[frame] ? frame : last;
        }
    }

    /// <summary>A file as it is now, and all else that its index depends on.</summary>
    public sealed record Reading(string Path, int Stream, double Interval, int FramesApart)
    {
        public (long Length, DateTime Changed)? State { get; } =
            new FileInfo(Path) is { Exists: true } file ? (file.Length, file.LastWriteTimeUtc) : null;

        public static Reading Of(string path, VideoInfo info, DecodingPlan plan) =>
            new(path, info.Stream, plan.Interval, plan.FramesApart(info));
    }
}
