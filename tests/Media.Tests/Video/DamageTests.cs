using System.Globalization;
using System.Text.RegularExpressions;

namespace ChangeDetection.Media.Tests.Video;

public sealed class DamageTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.mp4", "-movflags +faststart")]
    [InlineData("a.mkv", "")]
    [InlineData("a.avi", "")]
    public void A_truncated_file_is_read_as_far_as_it_goes_with_a_warning(string name, string options)
    {
        var bytes = Film(name, 10, options);
        File.WriteAllBytes(_folder[name], bytes[..(bytes.Length / 2)]);

        var clip = Decoded.Read(_folder[name]);

        Assert.InRange(clip.Frames.Count, 30, 60);
        Assert.Contains(clip.Warnings, warning => warning.Contains("header says 10.0 s", StringComparison.Ordinal));
    }

    // The first stretch is reached by counting frames, and the second by a jump where the file allows one.
    [Theory]
    [InlineData("a.mp4", "")]
    [InlineData("a.ts", "-c:v libx264 -output_ts_offset 500")]
    [InlineData("a.h264", "")]
    public void Damage_is_placed_at_its_own_frames_and_the_rest_is_read(string name, string options)
    {
        var bytes = Film(name, 45, options);
        Spoil(name, bytes, 50, 400);

        var clip = Decoded.Read(_folder[name]);

        Assert.Equal(44.9, clip.Times[^1], 0.25);
        Assert.Collection(clip.Warnings, warning => AssertIsAt(5, warning), warning => AssertIsAt(40, warning));
        Assert.Equal(clip.Warnings, Decoded.Read(_folder[name]).Warnings);
    }

    [Fact]
    public void Damage_in_the_first_frame_is_said_to_be_at_the_start()
    {
        Spoil("a.avi", Film("a.avi", 2, "-c:v mpeg4"), 0);

        Assert.StartsWith("damaged in its first 0.1 s", Assert.Single(Decoded.Read(_folder["a.avi"]).Warnings));
    }

    [Fact]
    public void Only_the_first_ten_stretches_are_listed()
    {
        Spoil("a.mp4", Film("a.mp4", 45, ""), [.. Enumerable.Range(1, 13).Select(n => 30 * n)]);

        var warnings = Decoded.Read(_folder["a.mp4"]).Warnings;

        Assert.Equal(11, warnings.Count);
        Assert.StartsWith("more damage, after 30.", warnings[^1]);
    }

    private static void AssertIsAt(double time, string warning)
    {
        var times = Regex.Matches(warning, @"\d+\.\d").Select(n => double.Parse(n.Value, CultureInfo.InvariantCulture));
        Assert.StartsWith("damaged ", warning);
        Assert.NotEmpty(times);
        Assert.All(times, found => Assert.Equal(time, found, 0.25));
    }

    private byte[] Film(string name, int seconds, string options)
    {
        FfmpegTool.Run(
            $"-f lavfi -i testsrc2=s=96x64:r=10:d={seconds} -pix_fmt yuv420p -g 10 -sc_threshold 0 {options} {{0}}",
            _folder[name]);
        return File.ReadAllBytes(_folder[name]);
    }

    // Overwrites some bytes in the middle of each of these key frames.
    private void Spoil(string name, byte[] bytes, params int[] frames)
    {
        var packets = FfmpegTool.Probe(_folder[name], "packet=size,pos")
            .Select(text => int.Parse(text, CultureInfo.InvariantCulture)).Chunk(2).ToList();
        foreach (var frame in frames)
        {
            var (size, position) = (packets[frame][0], packets[frame][1]);

            // In a transport stream, that is the payload of one of its 188-byte packets.
            bytes.AsSpan(position + (size / 2 / 188 * 188) + 20, 160).Fill(frame == 0 ? (byte)0 : (byte)0xFF);
        }

        File.WriteAllBytes(_folder[name], bytes);
    }
}
