using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Tests.Video;

/// <summary>What recorders leave: odd timestamps, several streams, fragments.</summary>
public sealed class RecorderTests : IDisposable
{
    // Four seconds at 10 frames a second, in which frame n has the grey level 5 n + 20.
    private const string Ramp = "-f lavfi -i color=s=128x96:r=10:d=4,format=gray,geq=lum=5*N+20,format=yuv420p";
    private const string OwnTimes = "-vsync passthrough -enc_time_base 1:1000 -c:v libx264 -bf 0 -use_editlist 0";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.mkv")]
    [InlineData("a.mp4")]
    public void Frames_stamped_on_arrival_get_a_steady_clock_and_keep_their_pixels(string name)
    {
        FfmpegTool.Run($"{Ramp},settb=1/1000,setpts=floor(N/10)*980+2*N {OwnTimes} {{0}}", _folder[name]);
        var footage = Footage.Open(_folder[name]);
        var picture = new Picture(Decoded.Size, new byte[PixelLayout.Yuv420.Bytes(Decoded.Size)]);
        var pixels = new byte[PixelLayout.Grey.Bytes(Decoded.Size)];
        using var reader = footage.Skim(Decoded.Size, interval: 0.15, picture);

        for (var frame = 0; frame < 40; frame++)
        {
            Assert.True(reader.TryRead(pixels, out var time));
            Assert.Equal(frame / 10.0, time, 0.01);
            Assert.Equal(frame % 2 == 0, reader.HasPixels);
            Assert.Equal((5 * (frame - (frame % 2))) + 20, pixels[0], 2.0);
            Assert.Equal(16 + (((5 * frame) + 20) * 219 / 255.0), picture.Pixels[0], 2.0);
        }

        Assert.False(reader.TryRead(pixels, out _));
        Assert.Contains("stamped in bursts", Assert.Single(reader.Warnings));
        Assert.False(footage.CanJump);
    }

    [Theory]
    [InlineData("a.mp4")]
    [InlineData("a.mkv")]
    public void A_motion_only_export_has_the_cameras_rate_and_keeps_its_gaps(string name)
    {
        FfmpegTool.Run($"{Ramp},settb=1/1000,setpts=N*100+floor(N/10)*300000 {OwnTimes} {{0}}", _folder[name]);

        var clip = Decoded.Read(_folder[name]);

        Assert.Equal(10, clip.Info.FrameRate, 0.01);
        Assert.Equal(903.9, clip.Times[^1], 3);
        Assert.Empty(clip.Warnings.Concat(clip.Info.Warnings));
    }

    [Fact]
    public void Lost_frames_do_not_lower_the_rate()
    {
        FfmpegTool.Run($"{Ramp},select=n+1-5*floor((n+1)/5) -vsync passthrough {{0}}", _folder["a.avi"]);

        var clip = Decoded.Read(_folder["a.avi"]);

        Assert.Equal((32, 10), (clip.Frames.Count, clip.Info.FrameRate));
    }

    [Fact]
    public void Wrong_timestamps_can_be_ignored_and_that_is_suggested()
    {
        var path = _folder["a.mp4"];
        FfmpegTool.Run($"{Ramp},settb=1/1000,setpts=N {OwnTimes} {{0}}", path);

        var clip = Decoded.Read(path, new ReadingOptions { FrameRate = 5, IgnoreTimestamps = true });

        Assert.Equal(Enumerable.Range(0, 40).Select(frame => frame / 5.0), clip.Times);
        Assert.Equal(8, clip.Info.Duration);
        Assert.Empty(clip.Warnings.Concat(clip.Info.Warnings));
        Assert.Matches("unlikely.*--ignore-timestamps", Assert.Single(Footage.Open(path).Info.Warnings));
        Assert.Matches("--fps was not used.*--ignore-timestamps", Assert.Single(Footage.Open(path, 5).Info.Warnings));
    }

    [Theory]
    [InlineData("s=32x24:r=10:d=4", 1)]
    [InlineData("s=128x96:r=1:d=4", 1)]
    [InlineData("s=256x192:r=25:d=0.04", 1)]
    [InlineData("s=128x96:r=10:d=4", 0)]
    public void The_main_stream_is_read_and_not_a_preview_or_a_thumbnail(string other, int main)
    {
        var path = _folder["a.mkv"];
        FfmpegTool.Run($"-f lavfi -i color=white:{other} {Ramp} -map 0 -map 1 {{0}}", path);

        var clip = Decoded.Read(path);
        var chosen = Decoded.Read(path, new ReadingOptions { Stream = 1 - main });

        Assert.Matches($"2 video streams, and only stream {main} .*--stream", Assert.Single(clip.Info.Warnings));
        Assert.Equal((main == 0, main == 1), (clip.Frames[0][0] > 250, chosen.Frames[0][0] > 250));
        Assert.Empty(chosen.Info.Warnings);
        var error = Assert.Throws<InvalidDataException>(() => Footage.Open(path, new ReadingOptions { Stream = 2 }));
        Assert.StartsWith($"{path}: has no video stream 2, only 0 (", error.Message);
    }

    [Fact]
    public void Fragments_are_one_recording_by_their_folder_or_their_header()
    {
        CutForHls();

        foreach (var clip in new[] { Decoded.Read(_folder.Root), Decoded.Read(_folder["init.mp4"]) })
        {
            Assert.Equal(Enumerable.Range(0, 40).Select(n => n / 10.0), clip.Times, (a, b) => Math.Abs(a - b) < 1e-3);
            Assert.Equal(215, clip.Frames[^1][0], 2.0);
            Assert.Equal(4, clip.Info.Duration!.Value, 0.01);
            Assert.Empty(clip.Warnings.Concat(clip.Info.Warnings));
        }

        Assert.Equal(10, Decoded.Read(_folder["9.m4s"]).Frames.Count);
        File.Delete(_folder["init.mp4"]);
        var error = Assert.Throws<InvalidDataException>(() => Decoded.Read(_folder["9.m4s"]));
        Assert.Contains("is a fragment", error.Message);
    }

    [Fact]
    public void A_cut_or_empty_fragment_loses_only_its_own_frames()
    {
        CutForHls();
        File.WriteAllBytes(_folder["9.m4s"], File.ReadAllBytes(_folder["9.m4s"])[..^40]);
        File.WriteAllBytes(_folder["10.m4s"], []);

        var clip = Decoded.Read(_folder.Root);

        Assert.Equal(3.9, clip.Times[^1], 3);
        Assert.InRange(clip.Frames.Count, 25, 29);
        Assert.Contains("10.m4s cannot be read", Assert.Single(clip.Info.Warnings));
        Assert.StartsWith("damaged ", Assert.Single(clip.Warnings));
    }

    [Fact]
    public void The_sound_of_a_DASH_recording_is_told_from_its_video()
    {
        FfmpegTool.Run(
            $"{Ramp} -f lavfi -i sine=d=4:r=8000 -map 1 -map 0 -g 10 -seg_duration 1 -f dash {{0}}", _folder["a.mpd"]);

        var video = Assert.Single(FragmentSet.In(_folder.Root), set => set.HasVideo);

        Assert.All(video.Parts, part => Assert.StartsWith("chunk-stream1-", Path.GetFileName(part)));
        Assert.Equal(40, Decoded.Read(_folder.Root).Frames.Count);
    }

    // Gives init.mp4, and 8.m4s to 11.m4s.
    private void CutForHls() => FfmpegTool.Run(
        $"{Ramp} -g 10 -f hls -hls_time 1 -hls_segment_type fmp4 -start_number 8 -hls_segment_filename {{0}} {{1}}",
        _folder["%d.m4s"],
        _folder["index.m3u8"]);
}
