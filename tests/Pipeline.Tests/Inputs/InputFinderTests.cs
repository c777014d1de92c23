using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Tests.Inputs;

public class InputFinderTests
{
    [Theory]
    [InlineData("10.mp4 2.MKV labels.csv 1.jpg 2.jpg .hidden.mp4", "2 10")]
    [InlineData("monday/a.mp4 tuesday/a.mp4", "monday/a tuesday/a")]
    [InlineData("Train1/1.tif Train1/2.tif Train2/1.tif Train2/2.tif", "Train1 Train2")]
    [InlineData("snap1.jpg snap2.jpg monday/a.mp4", "monday/a")]
    [InlineData("b.csv a.txt notes.md", "a b")]
    [InlineData("a.mp4 results/a/overlay.mp4 results/a/.source", "a")]
    [InlineData("1.png 2.png notes.txt", "camera")]
    public void A_folder_gives_its_clips_in_natural_order(string files, string names)
    {
        using var folder = new ScratchFolder();
        Array.ForEach(files.Split(' '), file => folder.Write($"camera/{file}", ""));

        Assert.Equal(names.Split(' '), InputFinder.Find([folder["camera"] + "/"]).Select(input => input.Name));
    }

    [Theory]
    [InlineData("clips/gate-{0}.jpg", 1709900200, 700, 40, "recordings/a")]
    [InlineData("clips/{0}.jpg", 1, 1, 12, "recordings/a")]
    [InlineData("snapshots/gate/{0}.jpg", 1, 1, 40, "recordings/a")]
    [InlineData("frames/{0}.jpg", 1, 1, 40, "frames recordings/a")]
    public void Stills_beside_recordings_are_passed_over_but_frames_are_not(
        string pattern, int first, int step, int count, string names)
    {
        using var folder = new ScratchFolder();
        folder.Write("recordings/a.mp4", "");
        for (var n = 0; n < count; n++)
        {
            folder.Write(string.Format(null, pattern, first + (n * step)), "");
        }

        Assert.Equal(names.Split(' '), InputFinder.Find([folder.Root]).Select(input => input.Name));
    }

    [Fact]
    public void Fragments_are_one_clip_that_changes_when_one_is_added()
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["gate"]);
        FfmpegTool.Run(
            "-f lavfi -i color=s=32x24:r=10:d=3 -g 10 -f hls -hls_time 1 -hls_segment_type fmp4 "
            + "-hls_segment_filename {0} {1}",
            folder["gate/%d.m4s"],
            folder["gate/index.m3u8"]);

        var clip = Assert.Single(InputFinder.Find([folder.Root]));
        var stamp = InputStamp.Of(clip.Path);
        File.Copy(folder["gate/2.m4s"], folder["gate/3.m4s"]);

        Assert.Equal(new Input(folder["gate/init.mp4"], "gate"), clip);
        Assert.NotEqual(stamp, InputStamp.Of(clip.Path));
        File.Delete(clip.Path);
        Assert.Equal(folder["gate/0.m4s"], Assert.Single(InputFinder.Find([folder.Root])).Path);
    }

    [Fact]
    public void Linked_folders_are_followed_once_and_never_in_a_circle()
    {
        using var folder = new ScratchFolder();
        folder.Write("archive/may/a.mp4", "");
        folder.Write("disk/b.mp4", "");
        Directory.CreateSymbolicLink(folder["archive/gate"], folder["disk"]);
        Directory.CreateSymbolicLink(folder["archive/gate-again"], folder["disk"]);
        Directory.CreateSymbolicLink(folder["archive/latest"], "may");
        Directory.CreateSymbolicLink(folder["disk/back"], folder["archive"]);
        Directory.CreateSymbolicLink(folder["archive/may/up"], "../..");

        Assert.Equal(["gate/b", "may/a"], InputFinder.Find([folder["archive"]]).Select(input => input.Name));
    }
}
