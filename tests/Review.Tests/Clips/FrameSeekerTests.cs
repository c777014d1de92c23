using ChangeDetection.Activity;
using ChangeDetection.Media.Video;
using ChangeDetection.Review.Clips;

namespace ChangeDetection.Review.Tests.Clips;

public class FrameSeekerTests
{
    private const string Source = "-f lavfi -i testsrc=s=64x48:r=5:d=60";

    [Theory]
    [InlineData("plain.mp4", "-pix_fmt yuv420p")]
    [InlineData("uneven.mp4", "-vf select=not(eq(mod(n\\,7)\\,3)) -vsync passthrough -pix_fmt yuv420p")]
    [InlineData("late.mkv", "-f lavfi -t 60 -i anullsrc=r=8000 -vf setpts=PTS+0.6/TB -vsync passthrough -c:a flac")]
    [InlineData("unindexed.ts", "-c:v libx264")]
    [InlineData("frames/%03d.png", "")]
    public void A_jump_gives_the_frame_that_counting_from_the_start_gives(string name, string options)
    {
        using var scratch = new ScratchFolder();
        Directory.CreateDirectory(scratch["frames"]);
        FfmpegTool.Run($"{Source} {options} {{0}}", scratch[name]);
        var footage = Footage.Open(scratch[name.Split('/')[0]], frameRate: 5);
        var pixels = new byte[64 * 48 * 3 / 2];
        var frames = new List<(double Time, byte[] Pixels)>();
        using var reader = footage.Read(footage.Info.Size, PixelLayout.Yuv420);
        while (reader.TryRead(pixels, out var time))
        {
            frames.Add((time, [.. pixels]));
        }

        using var seeker = new FrameSeeker(footage, footage.Info.Size);
        foreach (var frame in (int[])[73, 74, 80, 181, frames.Count - 1])
        {
            seeker.Read(new Snapshot(frame, frames[frame].Time, []), pixels);
            Assert.Equal(frames[frame].Pixels, pixels);
        }
    }
}
