using System.Diagnostics;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Tests.Video;

public sealed class VideoDecoderTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly byte[] _pixels = new byte[Decoded.Size.Width * Decoded.Size.Height];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Skimming_gives_every_frames_time_and_the_right_pixels_for_some()
    {
        FfmpegTool.Run(
            "-f lavfi -i color=s=128x96:r=30:d=1,format=gray,geq=lum=8*N -pix_fmt yuv420p {0}", _folder["a.mp4"]);
        using var reader = Footage.Open(_folder["a.mp4"]).Skim(Decoded.Size, interval: 0.075);

        for (var frame = 0; frame < 30; frame++)
        {
            Assert.True(reader.TryRead(_pixels, out var time));
            Assert.Equal(frame / 30.0, time, 1e-5);
            Assert.Equal(frame % 3 == 0, reader.HasPixels);
            Assert.Equal(8 * (frame - (frame % 3)), _pixels[0], 3.0);
        }

        Assert.False(reader.TryRead(_pixels, out _));
        Assert.Empty(reader.Warnings);
    }

    [Theory]
    [InlineData("a.mp4", "s=1280x720:r=30", "-pix_fmt yuv420p")]
    [InlineData("a.mp4", "s=64x48:r=10", "-pix_fmt yuv420p")]
    [InlineData("a.mkv", "s=321x241:r=25", "-pix_fmt yuv444p10le")]
    [InlineData("a.ts", "s=320x240:r=25", "-flags +ildct+ilme -vf setfield=tff -c:v mpeg2video")]
    [InlineData("a.h264", "s=320x240:r=25", "-pix_fmt yuv420p")]
    public void Asking_for_pictures_too_changes_neither_the_times_nor_the_grey_frames(
        string name, string source, string encoding)
    {
        FfmpegTool.Run($"-f lavfi -i testsrc={source}:d=2 {encoding} {{0}}", _folder[name]);
        var footage = Footage.Open(_folder[name]);
        var size = VideoEncoder.EvenSize(footage.Info.Size);
        var picture = new Picture(size, new byte[size.Width * size.Height * 3 / 2]);
        var (grey, colour) = (new byte[_pixels.Length], new byte[picture.Pixels.Length]);
        using var alone = footage.Skim(Decoded.Size, interval: 0.075);
        using var both = footage.Skim(Decoded.Size, interval: 0.075, picture);
        using var full = new VideoDecoder(
            footage.Path, footage.Info, new DecodingPlan(size, PixelLayout.Yuv420) { IsRough = size.Height > 100 });

        var frames = 0;
        for (; alone.TryRead(grey, out var expected); frames++)
        {
            Assert.True(both.TryRead(_pixels, out var time) && full.TryRead(colour, out _));
            Assert.Equal((expected, alone.HasPixels), (time, both.HasPixels));
            Assert.Equal(grey, _pixels);
            Assert.Equal(colour.AsSpan(), picture.Pixels.AsSpan());
        }

        Assert.False(both.TryRead(_pixels, out _));
        Assert.Equal(2 * footage.Info.FrameRate, frames);
    }

    [Theory]
    [InlineData("-KILL", "died", false)]
    [InlineData("-STOP", "stalled", false)]
    [InlineData("-KILL", "died", true)]
    [InlineData("-STOP", "stalled", true)]
    public void A_decoder_that_dies_or_stalls_is_an_error_and_not_the_end_of_the_clip(
        string signal, string cause, bool withPicture)
    {
        var path = _folder["a.mp4"];
        FfmpegTool.Run("-f lavfi -i color=s=32x24:r=100:d=60 -pix_fmt yuv420p -preset ultrafast {0}", path);
        var picture = withPicture ? new Picture(Decoded.Size, new byte[_pixels.Length * 3 / 2]) : null;
        var plan = new DecodingPlan(Decoded.Size, PixelLayout.Grey) { Picture = picture };
        var info = Footage.Open(path).Info;
        var process = new DecoderProcess(path, info, plan);
        using var decoder = new VideoDecoder(path, info, plan, process);
        Assert.True(decoder.TryRead(_pixels, out _));
        process.StallLimit = TimeSpan.FromSeconds(2);

        using var kill = Process.Start("sh", ["-c", $"kill {signal} {process.Id}"]);
        kill.WaitForExit();

        var error = Assert.Throws<IOException>(() =>
        {
            while (decoder.TryRead(_pixels, out _))
            {
            }
        });
        Assert.StartsWith($"{path}: the decoder {cause} at ", error.Message);
    }
}
