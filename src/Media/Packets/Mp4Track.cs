using System.Text;
using OpenCvSharp;
using static ChangeDetection.Media.Packets.BoxContent;

namespace ChangeDetection.Media.Packets;

/// <summary>A track of an MP4 or MOV file (ISO/IEC 14496-12). A fault in it throws InvalidDataException.</summary>
internal sealed class Mp4Track(FileStream file, Mp4Boxes.Box trak)
{
    // The fixed fields of a visual sample entry, after which its own boxes come.
    private const int EntryFields = 78;
    private const int EntryWidth = 24;

    /// <summary>The handler's four letters: vide for video.</summary>
    public string Kind => Encoding.ASCII.GetString([.. Needed("mdia", "hdlr").Bytes.Skip(8).Take(4)]);

    /// <summary>Ticks a second.</summary>
    public long Timescale => AfterDates(Needed("mdia", "mdhd"));

    public static IEnumerable<Mp4Track> All(FileStream file) =>
        Mp4Boxes.Find(file, "moov").Take(1).SelectMany(moov => Mp4Boxes.Within(file, moov, "trak"))
            .Select(trak => new Mp4Track(file, trak));

    /// <summary>A video track by its number among those, from 0.</summary>
    public static Mp4Track? Find(FileStream file, int stream) =>
        All(file).Where(track => track.Kind == "vide").ElementAtOrDefault(stream);

    /// <summary>Null if its codec is another.</summary>
    public PacketTable? ReadPackets()
    {
        if (ReadFormat() is not { } format)
        {
            return null;
        }

        var (packets, end) = Mp4Samples.Read(Table);
        var (from, until) = ReadEdit();
        if (Mp4Boxes.Find(file, "moov", "mvex").Any())
        {
            // FFmpeg hides no frame of a fragment.
            new Mp4Fragments(file, AfterDates(Needed("tkhd")), packets, end).Append();
            Require(packets.TrueForAll(packet => packet.Time >= from));
            until = long.MaxValue;
        }

        return new PacketTable(format, 1.0 / Timescale, packets) { ShownFrom = from, ShownUntil = until };
    }

    private static long AfterDates(BoxContent header) => header.Skip(4 + (2 * header.TimeBytes)).Next();

    private CodedFormat? ReadFormat()
    {
        if (Mp4Boxes.Within(file, trak, "mdia", "minf", "stbl", "stsd").ToList() is not [var list]
            || Mp4Boxes.Read(file, list.Content + 8, list.End).ToList() is not [var entry]
            || entry.Type is not ("avc1" or "avc3" or "hvc1" or "hev1"))
        {
            return null;
        }

        var (codec, type) = entry.Type[0] == 'a' ? ("h264", "avcC") : ("hevc", "hvcC");
        var fields = new BoxContent(file, entry).Skip(EntryWidth);
        var size = new Size(fields.Next(2), fields.Next(2));
        var boxes = entry with { Content = entry.Content + EntryFields };
        return Mp4Boxes.Within(file, boxes, type).ToList() is [var record]
            ? new CodedFormat(codec, size, new BoxContent(file, record).Bytes)
            : null;
    }

    // Empty edits only delay the start. After them there must be one that plays at the true speed.
    private (long From, long Until) ReadEdit()
    {
        if (Optional("edts", "elst") is not { } edits || edits.Skip(4).NextCount() is not (> 0 and var count))
        {
            return (long.MinValue, long.MaxValue);
        }

        var (length, start, rate) = (0L, -1L, 0L);
        for (var i = 0; i < count; i++)
        {
            Require(start == -1);
            (length, start, rate) = (edits.Next(edits.TimeBytes), edits.Next(edits.TimeBytes), edits.Next());
            start = edits.Version == 1 ? start : (int)start;
        }

        var movie = Mp4Boxes.Find(file, "moov", "mvhd").Select(box => AfterDates(new(file, box))).FirstOrDefault();
        Require(start >= 0 && rate == 1 << 16 && movie > 0);
        return (start, start + (long)Math.Round((double)length * Timescale / movie, MidpointRounding.AwayFromZero));
    }

    private BoxContent? Table(string type) => Optional("mdia", "minf", "stbl", type);

    private BoxContent? Optional(params string[] types) =>
        Mp4Boxes.Within(file, trak, types).Select(box => new BoxContent(file, box)).FirstOrDefault();

    private BoxContent Needed(params string[] types) =>
        Optional(types) ?? throw new InvalidDataException($"The track has no {types[^1]} box.");
}
