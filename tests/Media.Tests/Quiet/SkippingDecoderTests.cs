using System.Globalization;
using ChangeDetection.Media.Quiet;
using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Media.Tests.Quiet;

/// <summary>Frames that are not passed over are those of a full decoding, with the same times and warnings.</summary>
public sealed class SkippingDecoderTests : IDisposable
{
    private const string Busy = "-f lavfi -i testsrc2=s=160x120:r=25:d=6 ";
    private const string H264 = "-pix_fmt yuv420p -preset veryfast -g 25 -sc_threshold 0 ";
    private const string OpenGroups =
        "-c:v libx265 -preset ultrafast -x265-params keyint=25:scenecut=0:log-level=none ";

    // A grey view that a box crosses from 80.2 to 81.8 s, which is long enough for passing over to pay.
    private const string Crossed = "-f lavfi -i color=gray:160x120:r=25:d=150[a];color=white:20x20:r=25:d=150[b];"
        + "[a][b]overlay=x=(t-80.2)*112-20:y=50 ";

    private const double Interval = 0.11;

    private static readonly Size Size = new(64, 48);

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.mp4", Busy + "-f lavfi -i sine=d=6 " + H264, "")]
    [InlineData("a.mp4", Busy + H264, "-ss 1.3 -i {0} -t 3.1")]
    [InlineData("a.mkv", Busy + H264 + "-vf select=lt(mod(n\\,9)\\,6) -vsync vfr -color_range pc", "")]
    [InlineData("a.mp4", Busy + H264 + "-x264-params open-gop=1", "")]
    [InlineData("a.mkv", Busy + OpenGroups, "-ss 2.5 -i {0}")]
    public void A_busy_file_is_read_as_by_FFmpeg_alone(string name, string options, string cut)
    {
        FfmpegTool.Run(options + " {0}", _folder[name]);
        var path = cut == "" ? _folder[name] : _folder["cut-" + name];
        if (cut != "")
        {
            FfmpegTool.Run(cut + " -c copy {1}", _folder[name], path);
        }

        using var video = IndexedVideo.Open(new IndexedVideo.Reading(path, 0, 0, 0));

        Assert.NotNull(video);
        AssertReadAlike([path]);
    }

    [Fact]
    public void One_decoder_goes_on_through_files_that_differ_are_damaged_or_are_cut_short()
    {
        FfmpegTool.Run(Busy + H264 + "-f segment -segment_time 1 -reset_timestamps 1 {0}", _folder["%d.mkv"]);
        FfmpegTool.Run(Busy + OpenGroups + "-t 1 {0}", _folder["other.mp4"]);
        Spoil(_folder["2.mkv"], frame: 0);
        File.WriteAllBytes(_folder["4.mkv"], File.ReadAllBytes(_folder["4.mkv"])[..^900]);

        var read = AssertReadAlike([.. Enumerable.Range(0, 6).Select(n => _folder[$"{n}.mkv"]), _folder["other.mp4"]]);

        Assert.Equal([false, false, true, false, true, false, false], read.Select(file => file.Warnings.Count > 0));
    }

    [Fact]
    public void After_a_frame_that_cannot_be_decoded_the_rest_is_read()
    {
        FfmpegTool.Run(Busy + H264 + "-bf 0 {0}", _folder["a.mp4"]);
        Spoil(_folder["a.mp4"], frame: 60, fromStart: true);

        var read = AssertReadAlike([_folder["a.mp4"]])[0];

        Assert.Equal(149, read.Frames.Count);
        Assert.StartsWith("damaged", Assert.Single(read.Warnings));
    }

    [Theory]
    [InlineData("a.mp4", H264)]
    [InlineData("a.mkv", OpenGroups)]
    public void What_happens_in_a_quiet_file_is_decoded_exactly(string name, string encoding)
    {
        FfmpegTool.Run(Crossed + encoding + "{0}", _folder[name]);
        var (full, isIdle) = (ReadWhole(_folder[name]), true);
        using var watch = new QuietWatch(Size, 1, () => isIdle);

        // The view also turns busy in the middle of a group that is being passed over.
        var read = Read(
            watch.Skim(Footage.Open(_folder[name]), Interval, PixelLayout.Grey),
            (time, pixels) => isIdle = pixels.Max() < 200 && time is not (> 140.5 and < 143));

        Assert.InRange(watch.PassedOver, 3000, 3700);
        Assert.Equal(full.Frames.Select(frame => frame.Time), read.Frames.Select(frame => frame.Time));
        Assert.Equal(full.Frames.Where(IsInEvent), read.Frames.Where(IsInEvent));
        Assert.Empty(read.Warnings);

        static bool IsInEvent((double Time, string Pixels) frame) =>
            frame.Time is (> 80.2 and < 82) or (> 141.5 and < 143);
    }

    private static List<Reading> AssertReadAlike(string[] paths)
    {
        using var watch = new QuietWatch(Size, 1, () => false);
        var all = new List<Reading>();
        foreach (var (i, path) in paths.Index())
        {
            var next = paths.ElementAtOrDefault(i + 1);
            var read = Read(watch.Skim(Footage.Open(path), Interval, PixelLayout.Grey, next));
            var full = ReadWhole(path);
            Assert.Equal(full.Warnings, read.Warnings);
            Assert.Equal(full.Frames.Select(frame => frame.Time), read.Frames.Select(frame => frame.Time));

            // How damage is patched up depends on what was decoded before, and on the threads' timing.
            Assert.True(full.Warnings.Count > 0 || full.Frames.SequenceEqual(read.Frames), path);
            all.Add(read);
        }

        return all;
    }

    private static Reading ReadWhole(string path) => Read(Footage.Open(path).Skim(Size, Interval));

    private static Reading Read(IFrameReader reader, Action<double, byte[]>? analyse = null)
    {
        using var owned = reader;
        var (frames, pixels) = (new List<(double, string)>(), new byte[Size.Width * Size.Height]);
        while (reader.TryRead(pixels, out var time))
        {
            frames.Add((Math.Round(time, 5), reader.HasPixels ? Convert.ToBase64String(pixels) : ""));
            if (reader.HasPixels)
            {
                analyse?.Invoke(time, pixels);
            }
        }

        return new Reading(frames, reader.Warnings);
    }

    private static void Spoil(string path, int frame, bool fromStart = false)
    {
        var packet = FfmpegTool.Probe(path, "packet=size,pos").Chunk(2).ElementAt(frame)
            .Select(text => int.Parse(text, CultureInfo.InvariantCulture)).ToList();
        var bytes = File.ReadAllBytes(path);
        bytes.AsSpan(packet[1] + (fromStart ? 0 : 3 * packet[0] / 4), 100).Fill(0xFF);
        File.WriteAllBytes(path, bytes);
    }

    private sealed record Reading(List<(double Time, string Pixels)> Frames, IReadOnlyList<string> Warnings);
}
