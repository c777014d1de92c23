using System.Globalization;
using System.Net;
using System.Net.Sockets;
using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Media.Tests.Video;

public sealed class FootageTests : IDisposable
{
    // Two seconds at 10 frames a second, in which frame n has the grey level 10 n + 20.
    private const string Ramp = "-f lavfi -i color=s=64x48:r=10:d=2,format=gray,geq=lum=10*N+20";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.mp4", "-pix_fmt yuv420p")]
    [InlineData("a.mkv", "-pix_fmt yuv420p10le")]
    [InlineData("a.avi", "-c:v mjpeg -pix_fmt yuvj420p")]
    [InlineData("a.mov", "-pix_fmt yuv444p -s 63x47")]
    [InlineData("a.ts", "-pix_fmt yuv420p -c:v libx264 -output_ts_offset 5000")]
    [InlineData("a.webm", "-pix_fmt yuv420p -deadline realtime -live 1")]
    [InlineData("late.mkv", "-pix_fmt yuv420p -output_ts_offset 100")]
    [InlineData("a.h264", "-pix_fmt yuv420p")]
    [InlineData("a.hevc", "-pix_fmt yuv420p -x265-params log-level=none")]
    [InlineData("a.mjpeg", "-pix_fmt yuvj420p")]
    [InlineData("grey.mkv", "-c:v ffv1")]
    [InlineData("interlaced.mp4", "-pix_fmt yuv420p -vf setfield=tff -flags +ildct+ilme")]
    [InlineData("sound-first.mkv", "-f lavfi -i sine=d=5 -map 1:a -map 0:v -c:a flac -pix_fmt yuv420p")]
    [InlineData("-i 'a' \"b\" http:%03d 门口.mp4", "-pix_fmt yuv420p")]
    public void Every_kind_of_file_gives_the_same_frames_and_times(string name, string options)
    {
        FfmpegTool.Run($"{Ramp} {options} {{0}}", _folder[name]);

        AssertIsRamp(Decoded.Read(_folder[name], frameRate: 10));
    }

    [Theory]
    [InlineData("a.h264", "10", 10)]
    [InlineData("a.h264", "24", 24)]
    [InlineData("a.hevc", "30000/1001", 29.97)]
    public void A_bare_stream_has_the_rate_that_it_states(string name, string rate, double expected)
    {
        FfmpegTool.Run($"-f lavfi -i color=s=64x48:r={rate}:d=0.5 -pix_fmt yuv420p {{0}}", _folder[name]);

        Assert.Equal(expected, Footage.Open(_folder[name]).Info.FrameRate, 0.001);
    }

    [Fact]
    public void Full_range_footage_gives_pictures_in_video_range()
    {
        FfmpegTool.Run("-f lavfi -i color=white:s=64x48:d=0.1 -c:v mjpeg -pix_fmt yuvj420p {0}", _folder["a.avi"]);
        var pixels = new byte[PixelLayout.Yuv420.Bytes(Decoded.Size)];
        using var reader = Footage.Open(_folder["a.avi"]).Read(Decoded.Size, PixelLayout.Yuv420);

        Assert.True(reader.TryRead(pixels, out _));
        Assert.InRange(pixels[0], 234, 236);
    }

    [Fact]
    public void A_frame_folder_sorts_by_number_and_ignores_stray_files()
    {
        FfmpegTool.Run($"{Ramp} -start_number 2 {{0}}", _folder["frame%d.png"]);
        File.Copy(_folder["frame2.png"], _folder["thumbnail1.png"]);
        _folder.Write("._frame3.png", "left by macOS");
        _folder.Write("notes.txt", "gate");

        AssertIsRamp(Decoded.Read(_folder.Root, frameRate: 10));
    }

    [Fact]
    public void An_unreadable_picture_is_reported_and_keeps_its_place()
    {
        FfmpegTool.Run($"{Ramp} -start_number 0 {{0}}", _folder["%d.png"]);
        _folder.Write("5.png", "not a picture");

        var clip = Decoded.Read(_folder.Root, frameRate: 10);

        Assert.Equal(20, clip.Frames.Count);
        Assert.Contains("0.5 s to 0.6 s", Assert.Single(clip.Warnings));
    }

    [Fact]
    public void A_size_change_and_a_clock_set_back_in_mid_stream_lose_no_frame()
    {
        FfmpegTool.Run($"{Ramp} -pix_fmt yuv420p -c:v libx264 -output_ts_offset 3 {{0}}", _folder["a.ts"]);
        FfmpegTool.Run($"{Ramp} -pix_fmt yuv420p -c:v libx264 -s 128x96 {{0}}", _folder["b.ts"]);
        File.AppendAllBytes(_folder["a.ts"], File.ReadAllBytes(_folder["b.ts"]));

        var clip = Decoded.Read(_folder["a.ts"]);

        Assert.Equal(40, clip.Frames.Count);
        Assert.Equal(3.9, clip.Times[^1], 0.3);
        Assert.All(clip.Times.Zip(clip.Times.Skip(1)), pair => Assert.True(pair.Second > pair.First));
    }

    [Fact]
    public void A_rotation_tag_and_wide_pixels_are_taken_into_account()
    {
        FfmpegTool.Run($"{Ramp} -pix_fmt yuv420p -vf setsar=2 {{0}}", _folder["a.mp4"]);

        // No option sets the track's matrix in every version of FFmpeg. This one is a quarter turn.
        var bytes = File.ReadAllBytes(_folder["a.mp4"]);
        Convert.FromHexString("000000000001000000000000FFFF000000000000")
            .CopyTo(bytes, bytes.AsSpan().IndexOf("tkhd"u8) + 44);
        File.WriteAllBytes(_folder["b.mp4"], bytes);

        var info = Footage.Open(_folder["b.mp4"]).Info;

        Assert.Equal(new Size(48, 64), info.Size);
        Assert.Equal(48.0 / 128, info.Aspect, 6);
    }

    [Theory]
    [InlineData("a.mp4", "-metadata creation_time=2024-03-09T14:30:05Z", true)]
    [InlineData("a.mkv", "-metadata creation_time=2024-03-09T15:30:05+01:00", true)]
    [InlineData("a.nut", "-metadata:s:v creation_time=2024-03-09T14:30:05Z", true)]
    [InlineData("a.mp4", "-metadata creation_time=1970-01-01T00:07:00Z", false)]
    [InlineData("a.mp4", "", false)]
    public void The_creation_time_is_read_unless_the_clock_was_never_set(string name, string options, bool isKnown)
    {
        FfmpegTool.Run($"{Ramp} -frames:v 2 {options} {{0}}", _folder[name]);

        var time = Footage.Open(_folder[name]).Info.CreationTime;

        Assert.Equal(isKnown ? new DateTimeOffset(2024, 3, 9, 14, 30, 5, TimeSpan.Zero) : null, time);
    }

    [Fact]
    public void Times_follow_the_timestamps_of_a_real_variable_rate_clip()
    {
        var path = Repository.PublicData("cameras/traffic-variable-rate.mp4");
        var stamps = FfmpegTool.Probe(path, "packet=pts_time")
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture)).Order().ToList();

        var clip = Decoded.Read(path);

        Assert.Equal(stamps.Select(stamp => stamp - stamps[0]), clip.Times, (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Empty(clip.Warnings);
    }

    [Fact]
    public void The_encoder_keeps_uneven_times()
    {
        double[] times = [0, 0.04, 0.08, 0.5, 0.533333, 2];
        using var frame = new Mat(48, 64, MatType.CV_8UC3, Scalar.All(100));
        using (var encoder = new VideoEncoder(_folder["a.mp4"], new VideoInfo(frame.Size(), 25)))
        {
            Array.ForEach(times, time => encoder.Write(frame, time));
            encoder.Finish();
        }

        var clip = Decoded.Read(_folder["a.mp4"]);

        Assert.Equal(times, clip.Times, (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.InRange(clip.Frames[^1][0], 98, 102);
        Assert.Equal(["h264", "yuv420p"], FfmpegTool.Probe(_folder["a.mp4"], "stream=codec_name,pix_fmt"));
    }

    [Theory]
    [InlineData("empty.mp4", "", "empty")]
    [InlineData("text.avi", "These are not frames.", "not a video")]
    [InlineData("list.mp4", "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\nreal.ts\n#EXT-X-ENDLIST\n", "not a")]
    [InlineData("script.mkv", "ffconcat version 1.0\nfile real.ts\n", "not a video")]
    public void What_is_not_a_video_is_refused_by_name(string name, string content, string cause)
    {
        FfmpegTool.Run($"{Ramp} -pix_fmt yuv420p {{0}}", _folder["real.ts"]);
        var path = _folder.Write(name, content);

        var error = Assert.Throws<InvalidDataException>(() => Decoded.Read(path));

        Assert.StartsWith(path, error.Message);
        Assert.Contains(cause, error.Message[path.Length..]);
    }

    [Fact]
    public void A_playlist_that_names_a_server_makes_no_connection()
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        var path = _folder.Write(
            "list.m3u8",
            $"#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\nhttp://{server.LocalEndpoint}/a.ts\n#EXT-X-ENDLIST\n");

        Assert.Throws<InvalidDataException>(() => Decoded.Read(path));

        Assert.False(server.Pending());
    }

    private static void AssertIsRamp(Decoded clip)
    {
        Assert.Empty(clip.Warnings);
        Assert.Equal(20, clip.Frames.Count);
        for (var n = 0; n < 20; n++)
        {
            Assert.Equal(n / 10.0, clip.Times[n], 4);
            Assert.Equal((10 * n) + 20, clip.Frames[n].Average(level => level), 4.0);
        }
    }
}
