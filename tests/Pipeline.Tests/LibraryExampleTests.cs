using ChangeDetection.Scenarios.Rendering;

namespace ChangeDetection.Pipeline.Tests;

public class LibraryExampleTests
{
    [Fact]
    public void The_example_in_the_docs_is_this_code_and_finds_both_walk_aways()
    {
        using var folder = new ScratchFolder();
        using var output = new StringWriter();
        var (footage, work) = (Repository.File("data/airport"), folder.Root);

        // The example begins.
        var model = CameraModel.Train([$"{footage}/train"]);
        model.Save($"{work}/airport.model");

        var options = new DetectionOptions { Overlay = false, Sensitivity = 1 };
        foreach (var clip in Directory.GetFiles($"{footage}/test").Order())
        {
            foreach (var found in model.Detect(clip, $"{work}/results", options).Events)
            {
                output.WriteLine($"{Path.GetFileName(clip)} at {found.Start:0.0} s: {found.Reason}");
            }
        }

        // The example ends.
        AssertIsInTheDocs(1);
        var clips = output.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' ')[0]);
        Assert.Equal(["slow.mp4", "sudden.mp4"], clips.Distinct());
        Assert.Matches(@"Formation\s+on", model.ToString());
    }

    [Fact]
    public void The_example_of_a_session_is_this_code_and_finds_the_runner()
    {
        using var folder = new ScratchFolder();
        using var output = new StringWriter();
        var model = FilmedScene.OneWay.Model;
        var clip = FilmedScene.OneWay.FilmWith(folder["clip.mp4"], 8, Tracks.Runner(start: 3));
        var (frames, width, height) = (Pictures.Of(clip, "bgr24", 3), Walkers.View.Width, Walkers.View.Height);

        // The example begins.
        using var session = model.StartSession();
        var known = new HashSet<int>();
        foreach (var (pixels, time) in frames)
        {
            var verdict = session.ProcessFrame(pixels, width, height, PixelFormat.Bgr, time);
            foreach (var found in verdict.Events.Where(found => known.Add(found.Incident)))
            {
                output.WriteLine($"Incident {found.Incident} at {found.Start:0.0} s: {found.Kind}");
            }
        }

        // The example ends.
        AssertIsInTheDocs(2);
        Assert.Matches(@"^Incident 1 at 3\.\d s: too-fast\n$", output.ToString());
    }

    private static void AssertIsInTheDocs(int number)
    {
        var source = File.ReadAllText(Repository.File("tests/Pipeline.Tests/LibraryExampleTests.cs"));
        var example = source.Split("// The example")[(2 * number) - 1].Split('\n')[1..^2]
            .Select(line => line.Length > 8 ? line[8..] : line);
        Assert.Contains(string.Join('\n', example), File.ReadAllText(Repository.File("docs/library.md")));
    }
}
