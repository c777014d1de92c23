using System.Numerics;
using System.Text;
using OpenCvSharp;
using static ChangeDetection.Media.Packets.BoxContent;

namespace ChangeDetection.Media.Packets;

/// <summary>
/// Lists the blocks of a Matroska file (RFC 9559). It steps into each element that holds others, so it has no need of
/// their lengths, which a recorder may leave unknown. A fault throws InvalidDataException.
/// </summary>
internal sealed class MatroskaPackets(FileStream file, int stream)
{
    public const string H264 = "V_MPEG4/ISO/AVC";
    public const string Hevc = "V_MPEGH/ISO/HEVC";

    private const int MostHeaderBytes = 1 << 20;

    // Flags of a block.
    private const int Key = 0x80;
    private const int InvisibleOrLaced = 0x0E;

    private readonly List<Track> _tracks = [];
    private readonly List<Packet> _packets = [];
    private readonly long _length = file.Length;
    private Track? _chosen;
    private long _nanoseconds = 1_000_000;
    private long _clusterTime;
    private bool _groupIsChosen;

    public static bool IsMatroska(FileStream file)
    {
        Span<byte> start = stackalloc byte[4];
        RandomAccess.Read(file.SafeFileHandle, start, 0);
        return start is [0x1A, 0x45, 0xDF, 0xA3];
    }

    /// <summary>Null if the stream's codec is another.</summary>
    public static PacketTable? Read(FileStream file, int stream) => new MatroskaPackets(file, stream).Read();

    private PacketTable? Read()
    {
        for (file.Position = 0; file.Position < _length;)
        {
            var isFirst = file.Position == 0;
            var (id, size) = ((MatroskaId)NextVariable(keepsMark: true), NextVariable(keepsMark: false));
            Require(id != MatroskaId.ContentEncodings && (id != MatroskaId.Ebml || isFirst));
            if (id == MatroskaId.Cluster && _chosen is null)
            {
                _chosen = _tracks.Where(track => track.IsVideo).ElementAtOrDefault(stream);
                if (_chosen?.Codec is null)
                {
                    return null;
                }
            }

            if (!Enter(id))
            {
                var end = file.Position + size;
                Require(end <= _length);
                Take(id, size);
                file.Position = end;
            }
        }

        return _chosen is { Codec: { } codec } video
            ? new PacketTable(
                new CodedFormat(codec, new Size(video.Width, video.Height), video.Configuration),
                _nanoseconds / 1e9,
                _packets)
            : null;
    }

    private bool Enter(MatroskaId id)
    {
        if (id == MatroskaId.TrackEntry)
        {
            Require(_chosen is null && _tracks.Count < byte.MaxValue);
            _tracks.Add(new Track());
        }

        _groupIsChosen &= id != MatroskaId.BlockGroup;
        return id is MatroskaId.Segment or MatroskaId.Info or MatroskaId.Tracks or MatroskaId.TrackEntry
            or MatroskaId.Video or MatroskaId.Cluster or MatroskaId.BlockGroup;
    }

    private void Take(MatroskaId id, long size)
    {
        switch (id)
        {
            case MatroskaId.TimestampScale:
                _nanoseconds = NextNumber(size);
                break;
            case MatroskaId.Timestamp:
                _clusterTime = NextNumber(size);
                break;
            case MatroskaId.SimpleBlock or MatroskaId.Block:
                TakeBlock(file.Position + size, isSimple: id == MatroskaId.SimpleBlock);
                break;
            case MatroskaId.ReferenceBlock when _groupIsChosen:
                _packets[^1] = _packets[^1] with { IsKey = false };
                break;
            case var _ when _chosen is null && _tracks is [.., var track]:
                Describe(track, id, size);
                break;
        }
    }

    private void Describe(Track track, MatroskaId id, long size)
    {
        switch (id)
        {
            case MatroskaId.TrackNumber:
                track.Number = NextNumber(size);
                break;
            case MatroskaId.TrackType:
                track.IsVideo = NextNumber(size) == 1;
                break;
            case MatroskaId.PixelWidth:
                track.Width = NextNumber(size);
                break;
            case MatroskaId.PixelHeight:
                track.Height = NextNumber(size);
                break;
            case MatroskaId.CodecPrivate:
                track.Configuration = NextBytes(size);
                break;
            case MatroskaId.CodecId:
                var name = Encoding.ASCII.GetString(NextBytes(size)).TrimEnd('\0');
                track.Codec = name switch { H264 => "h264", Hevc => "hevc", _ => null };
                break;
        }
    }

    private void TakeBlock(long end, bool isSimple)
    {
        var isChosen = NextVariable(keepsMark: false) == _chosen?.Number;
        if (isChosen)
        {
            var (time, flags) = (_clusterTime + (short)NextNumber(2), NextNumber(1));
            var size = end - file.Position;
            Require((flags & InvisibleOrLaced) == 0 && size <= int.MaxValue);
            Require(_packets.Count < PacketTable.MostPackets);
            _packets.Add(new Packet(file.Position, time, (int)size, IsKey: !isSimple || (flags & Key) != 0));
        }

        _groupIsChosen = isChosen && !isSimple;
    }

    // The zeros that lead its first byte say how many more bytes it has.
    private long NextVariable(bool keepsMark)
    {
        var first = (uint)NextNumber(1);
        var more = BitOperations.LeadingZeroCount(first) - 24;
        Require(more < 8);
        return ((keepsMark ? first : first & (0x7FL >> more)) << (8 * more)) | NextNumber(more);
    }

    private long NextNumber(long bytes)
    {
        Require(bytes <= 8 && file.Position + bytes <= _length);
        var value = 0L;
        for (var i = 0; i < bytes; i++)
        {
            value = (value << 8) | (byte)file.ReadByte();
        }

        return value;
    }

    private byte[] NextBytes(long count)
    {
        Require(count <= MostHeaderBytes);
        var bytes = new byte[count];
        file.ReadExactly(bytes);
        return bytes;
    }

    private sealed class Track
    {
        public long Number { get; set; }

        public bool IsVideo { get; set; }

        public string? Codec { get; set; }

        public long Width { get; set; }

        public long Height { get; set; }

        public byte[] Configuration { get; set; } = [];
    }
}
