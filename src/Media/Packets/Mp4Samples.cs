using System.Runtime.InteropServices;
using static ChangeDetection.Media.Packets.BoxContent;

namespace ChangeDetection.Media.Packets;

/// <summary>Joins the boxes of an MP4 sample table (ISO/IEC 14496-12, sections 8.6 and 8.7).</summary>
internal static class Mp4Samples
{
    /// <param name="table">Gives a box of the table by its type, or null.</param>
    /// <returns>The packets, and the decoding time that follows the last.</returns>
    public static (List<Packet> Packets, long End) Read(Func<string, BoxContent?> table)
    {
        var sizes = Fields("stsz");
        var (common, count) = (sizes.Next(), sizes.NextCount());
        var packets = new List<Packet>(count);
        var keys = table("stss")?.Skip(4);
        var time = 0L;
        foreach (var step in Runs(Fields("stts")).Take(count))
        {
            Require(step >= 0);
            packets.Add(new Packet(0, time, (int)(common > 0 ? common : sizes.Next()), IsKey: keys is null));
            time += step;
        }

        Require(packets.Count == count);
        var all = CollectionsMarshal.AsSpan(packets);
        foreach (var (i, delay) in (table("ctts") is { } delays ? Runs(delays.Skip(4)) : []).Take(count).Index())
        {
            all[i] = all[i] with { Time = all[i].Time + delay };
        }

        for (var left = keys?.NextCount() ?? 0; left > 0; left--)
        {
            var i = (int)keys!.Next() - 1;
            Require(i >= 0 && i < count);
            all[i] = all[i] with { IsKey = true };
        }

        var wide = table("co64")?.Skip(4);
        Place(all, Fields("stsc"), wide ?? Fields("stco"), wide is null ? 4 : 8);
        return (packets, time);

        BoxContent Fields(string type) =>
            table(type)?.Skip(4) ?? throw new InvalidDataException($"The sample table has no {type} box.");
    }

    // Each entry gives a value, and for how many samples it holds.
    private static IEnumerable<int> Runs(BoxContent box)
    {
        for (var left = box.NextCount(); left > 0; left--)
        {
            var (count, value) = (box.Next(), (int)box.Next());
            for (var i = 0L; i < count; i++)
            {
                yield return value;
            }
        }
    }

    // The samples of a chunk lie end to end. Each run says how many there are in every chunk from one on.
    private static void Place(Span<Packet> packets, BoxContent runs, BoxContent chunks, int offsetBytes)
    {
        var runsLeft = runs.NextCount();
        var (nextRun, perChunk, next) = (runsLeft > 0 ? runs.Next() : 0, 0L, 0);
        for (var (chunk, count) = (1, chunks.NextCount()); chunk <= count; chunk++)
        {
            if (chunk == nextRun)
            {
                perChunk = runs.Next();
                nextRun = --runsLeft > 0 ? runs.Skip(4).Next() : 0;
            }

            var offset = chunks.Next(offsetBytes);
            Require(next + perChunk <= packets.Length);
            for (var end = next + perChunk; next < end; offset += packets[next++].Size)
            {
                packets[next] = packets[next] with { Offset = offset };
            }
        }

        Require(next == packets.Length);
    }
}
