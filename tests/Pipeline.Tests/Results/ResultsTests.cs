using System.Globalization;
using System.Text.Json;

namespace ChangeDetection.Pipeline.Tests.Results;

public sealed class ResultsTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private static CameraModel Model => FilmedScene.OneWay.Model;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Scores_and_events_tell_the_same_story()
    {
        var result = Model.Detect(Clip(), _folder["out"]);

        var lines = File.ReadAllLines(_folder["out/clip/scores.csv"]);
        var rows = Scores(result);
        var file = JsonElement.Parse(File.ReadAllText(_folder["out/clip/events.json"]));
        var found = Assert.Single(file.GetProperty("events").EnumerateArray());
        var (first, last) = (found.GetProperty("firstFrame").GetInt32(), found.GetProperty("lastFrame").GetInt32());
        Assert.StartsWith("frame,time,score,alarm,ell,ol,te", lines[0]);
        Assert.Equal(
            (1, "clip.mp4", 80),
            (Number("formatVersion"), file.GetProperty("source").GetString(), Number("frames")));
        Assert.All(rows, (row, frame) => Assert.Equal(
            [frame, frame / 10.0, row[4..].Max(), frame >= first && frame <= last ? 1 : 0], row[..4]));
        Assert.Equal(first, rows.FindIndex(row => row[2] >= 1));
        Assert.Equal(rows.Max(row => row[2]), found.GetProperty("peakScore").GetDouble());
        Assert.InRange(found.GetProperty("estimatedOnset").GetDouble(), 2.8, found.GetProperty("start").GetDouble());
        Assert.Equal(last - first + 1, found.GetProperty("boxes").GetArrayLength());
        Assert.Empty(Directory.GetFiles(result.Folder, "*.mp4"));

        int Number(string name) => file.GetProperty(name).GetInt32();
    }

    [Fact]
    public void A_frames_score_does_not_depend_on_later_frames()
    {
        FfmpegTool.Run(
            "-i {0} -c:v ffv1 {1} -frames:v 40 -c:v ffv1 {2}", Clip(), _folder["all.mkv"], _folder["part.mkv"]);

        var all = Scores(Model.Detect(_folder["all.mkv"], _folder["out"]));
        var part = Scores(Model.Detect(_folder["part.mkv"], _folder["out"]));

        Assert.Equal(all[..40], part);
        Assert.Contains(part, row => row[3] == 1);
    }

    [Fact]
    public void Sensitivity_scales_every_score_without_retraining()
    {
        var clip = Clip();

        var usual = Model.Detect(clip, _folder["a"]);
        var dull = Model.Detect(clip, _folder["b"], new DetectionOptions { Sensitivity = 0.1 });

        Assert.Equal(
            Scores(usual).Select(row => row[2] / 10),
            Scores(dull).Select(row => row[2]),
            (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal((1, 0), (usual.Events.Count, dull.Events.Count));
    }

    [Fact]
    public void A_large_copy_gives_boxes_in_its_own_pixels_and_an_overlay_of_its_timing_with_a_panel_below()
    {
        var large = _folder["large.mp4"];
        FfmpegTool.Run(
            "-i {0} -vf fps=25,scale=1024:768,select=not(between(n\\,20\\,24)) -vsync vfr -preset ultrafast {1}",
            Clip(), large);

        var plain = Model.Detect(large, _folder["a"]);
        var drawn = Model.Detect(large, _folder["b"], new DetectionOptions { Overlay = true });

        var overlay = Path.Combine(drawn.Folder, "overlay.mp4");
        var box = JsonElement.Parse(File.ReadAllText(Path.Combine(plain.Folder, "events.json")))
            .GetProperty("events")[0].GetProperty("boxes")[0];
        Assert.Equal(
            4 * Scenarios.Rendering.Walkers.Lane,
            box.GetProperty("y").GetInt32() + (box.GetProperty("height").GetInt32() / 2),
            30.0);
        Assert.Equal(Scores(plain), Scores(drawn));
        Assert.Equal(
            ["h264", "1024", "952", "yuv420p"], FfmpegTool.Probe(overlay, "stream=codec_name,width,height,pix_fmt"));
        Assert.Equal(
            FfmpegTool.Probe(large, "packet=pts_time").Order(), FfmpegTool.Probe(overlay, "packet=pts_time").Order());
    }

    [Fact]
    public void A_folder_of_numbered_frames_gives_the_videos_event()
    {
        Directory.CreateDirectory(_folder["frames"]);
        FfmpegTool.Run("-i {0} {1}", Clip(), _folder["frames/%d.png"]);

        var result = Model.Detect(
            _folder["frames"], _folder["out"], new DetectionOptions { FrameRate = 10, Overlay = true });

        Assert.InRange(Assert.Single(result.Events).Start, 3, 4);
        Assert.Equal(["80"], FfmpegTool.Probe(_folder["out/frames/overlay.mp4"], "stream=nb_frames"));
    }

    [Fact]
    public void Inputs_with_one_name_keep_their_own_results_even_in_separate_runs()
    {
        var (first, second) = (Tracks.Write(_folder["a/gate.csv"], 5, 1), Tracks.Write(_folder["b/gate.csv"], 8, 2));

        var folders = new[] { first, second, first }.Select(table => Model.Detect(table, _folder["out"]).Folder);

        Assert.Equal([_folder["out/gate"], _folder["out/gate-2"], _folder["out/gate"]], folders);
    }

    private static List<double[]> Scores(ClipResult result) =>
    [
        .. File.ReadLines(Path.Combine(result.Folder, "scores.csv")).Skip(1)
            .Select(line => Array.ConvertAll(
                line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))),
    ];

    private string Clip() => FilmedScene.OneWay.FilmWith(_folder["clip.mp4"], 8, Tracks.Runner(start: 3));
}
