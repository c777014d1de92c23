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
