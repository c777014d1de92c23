using static ChangeDetection.Media.Packets.BoxContent;

namespace ChangeDetection.Media.Packets;

/// <summary>Lists the samples in the movie fragments of one file (ISO/IEC 14496-12, section 8.8).</summary>
/// <param name="file">The file.</param>
/// <param name="track">The track's ID.</param>
/// <param name="packets">Those of its sample table, which the others follow.</param>
/// <param name="time">The decoding time after those.</param>
internal sealed class Mp4Fragments(FileStream file, long track, List<Packet> packets, long time)
{
    // Flags of a track fragment's header.
    private const int HasBase = 0x1;
    private const int HasDescription = 0x2;
    private const int HasUsualDuration = 0x8;
    private const int HasUsualSize = 0x10;
    private const int HasUsualFlags = 0x20;
    private const int BaseIsFragment = 0x20000;

    // Flags of a run.
    private const int HasOffset = 0x1;
    private const int HasFirstFlags = 0x4;
    private const int HasDurations = 0x100;
    private const int HasSizes = 0x200;
    private const int HasFlags = 0x400;
    private const int HasDelays = 0x800;

    // Flags of a sample: it is no sync sample, or it depends on others.
    private const int NotKey = 0x1010000;

    private long _time = time;

    public void Append()
    {
        var usual = Mp4Boxes.Find(file, "moov", "mvex", "trex").Select(box => new BoxContent(file, box).Skip(4))
            .Where(box => box.Next() == track)
            .Select(box => new Sample(box.Skip(4).Next(), box.Next(), box.Next()))
            .FirstOrDefault();
        var start = 0L;
        foreach (var box in Mp4Boxes.Read(file))
        {
            foreach (var (i, part) in (box.Type == "moof" ? Mp4Boxes.Within(file, box, "traf") : []).Index())
            {
                Append(part, start, isFirst: i == 0, usual);
            }

            start = box.End;
        }

        Require(start == file.Length);
    }

    private void Append(Mp4Boxes.Box part, long fragment, bool isFirst, Sample usual)
    {
        var header = Contents(part, "tfhd").FirstOrDefault();
        var flags = header?.Next() ?? 0;
        if (header?.Next() != track)
        {
            return;
        }

        // Otherwise its data follows that of another track, which is not read.
        Require(isFirst || (flags & (HasBase | BaseIsFragment)) != 0);
        var origin = (flags & HasBase) != 0 ? header.Next(8) : fragment;
        header.Skip((flags & HasDescription) != 0 ? 4 : 0);
        usual = new Sample(
            (flags & HasUsualDuration) != 0 ? header.Next() : usual.Duration,
            (flags & HasUsualSize) != 0 ? header.Next() : usual.Size,
            (flags & HasUsualFlags) != 0 ? header.Next() : usual.Flags);
        _time = Contents(part, "tfdt").FirstOrDefault() is { } start ? start.Skip(4).Next(start.TimeBytes) : _time;
        var offset = origin;
        foreach (var run in Contents(part, "trun"))
        {
            offset = AppendRun(run, origin, offset, usual);
        }
    }

    private long AppendRun(BoxContent run, long origin, long offset, Sample usual)
    {
        var (flags, count) = (run.Next(), run.NextCount());
        Require(packets.Count + count <= PacketTable.MostPackets);
        offset = (flags & HasOffset) != 0 ? origin + (int)run.Next() : offset;
        var first = Field(HasFirstFlags, usual.Flags);
        for (var i = 0; i < count; i++)
        {
            var sample = new Sample(
                Field(HasDurations, usual.Duration),
                Field(HasSizes, usual.Size),
                Field(HasFlags, i == 0 ? first : usual.Flags));
            var shown = _time + (int)Field(HasDelays, 0);
            packets.Add(new Packet(offset, shown, (int)sample.Size, IsKey: (sample.Flags & NotKey) == 0));
            (offset, _time) = (offset + sample.Size, _time + sample.Duration);
        }

        return offset;

        long Field(int flag, long otherwise) => (flags & flag) != 0 ? run.Next() : otherwise;
    }

    private IEnumerable<BoxContent> Contents(Mp4Boxes.Box part, string type) =>
        Mp4Boxes.Within(file, part, type).Select(box => new BoxContent(file, box));

    private readonly record struct Sample(long Duration, long Size, long Flags);
}
