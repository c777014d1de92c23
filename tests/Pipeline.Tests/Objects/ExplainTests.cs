using System.Globalization;
using System.Text.Json;
using ChangeDetection.Scenarios.Rendering;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Tests.Objects;

public sealed class ExplainTests : IDisposable
{
    private static readonly Rect Poster = new(200, 150, 24, 24);

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_object_is_listed_with_its_doubt_and_its_score_under_one_identity()
    {
        var clip = FilmedScene.Film(
            _folder["clip.mp4"],
            [.. Walkers.OneWay(6, seed: 2), Tracks.Runner(start: 2)],
            6,
            (picture, _) => picture.Rectangle(Poster, Scalar.Black, -1));

        var plain = FilmedScene.OneWay.Model.Detect(clip, _folder["plain"]);
        var explained = FilmedScene.OneWay.Model.Detect(clip, _folder["out"], new() { Explain = true });

        Assert.Equal(Read(plain, "scores.csv"), Read(explained, "scores.csv"));
        Assert.False(File.Exists(Path.Combine(plain.Folder, "objects.csv")));
        Assert.Equal(["60"], FfmpegTool.Probe(Path.Combine(explained.Folder, "explain.mp4"), "stream=nb_frames"));
        var lines = Read(explained, "objects.csv").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal("frame,id,x,y,width,height,confidence,doubt,score,channel", lines[0].TrimEnd());
        var rows = lines[1..].Select(line => line.TrimEnd().Split(',')).ToList();

        var poster = Assert.Single(rows, row => row[0] == "50" && Math.Abs(Number(row[3]) - Poster.Y) < 3);
        Assert.True(Number(poster[6]) < 0.5);
        Assert.Equal("never moved", poster[7]);

        var blamed = JsonElement.Parse(Read(explained, "events.json")).GetProperty("events")[0].GetProperty("boxes")[0];
        var runner = Assert.Single(
            rows, row => row[0] == $"{blamed.GetProperty("frame")}" && row[1] == $"{blamed.GetProperty("id")}");
        Assert.True(Number(runner[8]) >= 1);
        Assert.Equal("scene.motion", runner[9]);
    }

    private static string Read(ClipResult result, string name) => File.ReadAllText(Path.Combine(result.Folder, name));

    private static double Number(string field) => double.Parse(field, CultureInfo.InvariantCulture);
}
