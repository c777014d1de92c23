using System.Globalization;
using ChangeDetection.Media.Packets;
using ChangeDetection.Media.Quiet;

namespace ChangeDetection.Media.Tests.Packets;

public sealed class PacketTableTests : IDisposable
{
    private const string Source = "-f lavfi -i testsrc2=s=96x64:r=10:d=3";
    private const string WithSound = Source + " -f lavfi -i sine=d=3";
    private const string Encoding = " -pix_fmt yuv420p -g 10 -sc_threshold 0 ";

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string, string> Containers => new()
    {
        { "a.mp4", Source + Encoding + "-movflags +faststart+negative_cts_offsets" },
        { "a.mov", WithSound + Encoding + "-bf 0" },
        { "a.mp4", WithSound + Encoding + "-movflags frag_keyframe+empty_moov+default_base_moof" },
        { "a.mp4", Source + Encoding + "-movflags frag_keyframe" },
        { "a.mkv", WithSound + Encoding + "-c:a pcm_s16le -map 1 -map 0" },
        { "a.mkv", Source + Encoding + "-live 1" },
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Containers))]
    public void Packets_have_the_sizes_times_and_keyframes_that_ffprobe_lists(string name, string options)
    {
        FfmpegTool.Run(options + " {0}", _folder[name]);
        var listed = FfmpegTool.Probe(_folder[name], "packet=pts_time,size,flags").Chunk(3).ToList();
        var times = listed.Select(row => double.Parse(row[0], CultureInfo.InvariantCulture)).ToList();

        using var file = File.OpenRead(_folder[name]);
        var table = PacketTable.Read(file, 0)!;

        Assert.Equal(
            listed.Select(row => (row[1], row[2][0] == 'K')),
            table.Packets.Select(packet => ($"{packet.Size}", packet.IsKey)));
        Assert.Equal(
            times.Select(time => Math.Round(time - times[0], 4)),
            table.Packets.Select(packet => Math.Round((packet.Time - table.Packets[0].Time) * table.Tick, 4)));
    }

    [Theory]
    [MemberData(nameof(Containers))]
    public void A_file_that_is_cut_or_spoiled_anywhere_is_refused_or_stays_within_itself(string name, string options)
    {
        FfmpegTool.Run(options + " {0}", _folder[name]);
        var (whole, random) = (File.ReadAllBytes(_folder[name]), new Random(1));
        var refused = 0;

        for (var trial = 0; trial < 300; trial++)
        {
            // The headers are at one end or the other.
            var bytes = whole[..(trial % 10 == 0 ? random.Next(8, whole.Length) : whole.Length)];
            var at = random.Next(Math.Min(2000, bytes.Length - 4));
            random.NextBytes(bytes.AsSpan(trial % 2 == 0 ? at : bytes.Length - 4 - at, random.Next(1, 5)));
            File.WriteAllBytes(_folder[name], bytes);

            using var video = IndexedVideo.Open(new IndexedVideo.Reading(_folder[name], 0, 0.1, 3));

            refused += video is null ? 1 : 0;
            Assert.All(
                Enumerable.Range(0, video?.End ?? 0).Select(frame => video!.PacketOf(frame)),
                packet => Assert.InRange(packet.Offset + packet.Size, 1, bytes.Length));
        }

        Assert.InRange(refused, 1, 299);
    }
}
