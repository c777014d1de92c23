using System.Text.Json;

namespace ChangeDetection.Cli.Tests;

/// <summary>Users' scripts read these names. A list may grow, and nothing in it may go.</summary>
public sealed class OutputFieldTests : IDisposable
{
    private const string Event = "firstFrame lastFrame start end estimatedOnset peakScore detectors reason "
        + "incident kind startTime endTime label rule";

    private const string Incident = "incident clip start duration startTime peakScore kind reason label rule";
    private const string Ranking = "pooledAuc meanAuc clipsInMean equalErrorRate";
    private const string Boxes = "onObject judged inOtherFrames share";

    private readonly ScratchFolder _folder = new();
    private readonly Shell _shell;

    public OutputFieldTests()
    {
        _shell = new Shell(_folder.Root);
        _shell.Run("gunzip < $KEPT/video.model.gz > model");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Detect_keeps_its_fields_and_files()
    {
        var printed = Json("detect $AIRPORT/test/sudden.mp4 -m model -o out --json --report --clips --force");

        var clip = printed.GetProperty("clips")[0];
        var file = JsonElement.Parse(File.ReadAllText(_folder["out/sudden/events.json"]));
        var found = file.GetProperty("events")[0];
        Assert.Equal("formatVersion clips errors report incidents recordings", Names(printed));
        Assert.Equal("source folder frames framesPassedOver events warnings startTime clock", Names(clip));
        Assert.Equal(Incident, Names(printed.GetProperty("incidents")[0]));
        Assert.Equal(Incident, Header("out/incidents.csv"));
        Assert.Equal(Event, Names(clip.GetProperty("events")[0]));
        Assert.Equal("formatVersion source frames warnings events startTime clock", Names(file));
        Assert.Equal($"{Event} boxes", Names(found));
        Assert.Equal("frame id x y width height", Names(found.GetProperty("boxes")[0]));
        Assert.Equal("frame time score alarm ell ol te burst", Header("out/sudden/scores.csv"));
        Assert.Equal($"clip source event {Event}", Header("out/events.csv"));
        Assert.All(
            (string[])["report.html", "sudden/clips/event-0001.mp4", "sudden/thumbnails/event-0001.jpg"],
            name => Assert.NotEmpty(File.ReadAllBytes(_folder[$"out/{name}"])));
    }

    [Fact]
    public void Info_keeps_its_fields_and_saves_a_picture()
    {
        var printed = Json("info model --json --picture normal.png");

        Assert.Equal(
            "formatVersion clips frames seconds frameRate width height ignoredShare seed falseAlarmsPerHour "
                + "activities thresholds warnings expectedPerHour lightings cannotRaise marks",
            Names(printed));
        Assert.Equal("name used reason learned", Names(printed.GetProperty("activities")[0]));
        Assert.Equal("PNG"u8, File.ReadAllBytes(_folder["normal.png"]).AsSpan(1, 3));
    }

    [Fact]
    public void Evaluate_keeps_its_fields()
    {
        _folder.Write("boxes.csv", "clip,frame,x,y,width,height\nsudden,90,1,1,600,300\n");

        var printed = Json("evaluate $KEPT/results --labels $AIRPORT/truth/labels.csv --boxes boxes.csv --json");

        Assert.Equal(
            "formatVersion frames normalFrames normalSeconds score statistics events eventsFound abnormalClips "
                + "clipsFound normalFramesInAlarm shareOfNormalFramesInAlarm falseAlarms falseAlarmsPerHour "
                + "meanDelaySeconds medianDelaySeconds boxes clips warnings alarms incidents falseIncidents "
                + "falseIncidentsPerHour",
            Names(printed));
        Assert.Equal(Ranking, Names(printed.GetProperty("score")));
        Assert.Equal(Ranking, Names(printed.GetProperty("statistics").GetProperty("ell")));
        Assert.Equal(Boxes, Names(printed.GetProperty("boxes")));
        Assert.Equal(
            "clip frames normalFrames normalFramesInAlarm normalSeconds auc events eventsFound delaySeconds "
                + "falseAlarms boxes alarms incidents falseIncidents",
            Names(printed.GetProperty("clips")[0]));
    }

    [Theory]
    [InlineData("linear-gaussian", "--filter particle", "step estat gestat ostat te alarm")]
    [InlineData("superimposed-hmm", "--method tracking --false-alarm-rate 0.01", "step page alarm")]
    public void Series_keeps_its_columns(string kind, string options, string columns)
    {
        _folder.Write("data.csv", "value\n0\n1\n0\n");

        Assert.Equal(0, _shell.Run($"shapewatch series data.csv -m $KEPT/{kind}.json -o out.csv {options}").Status);

        Assert.Equal((columns, 4), (Header("out.csv"), File.ReadAllLines(_folder["out.csv"]).Length));
    }

    private static string Names(JsonElement record) =>
        string.Join(' ', record.EnumerateObject().Select(field => field.Name));

    private string Header(string table) => File.ReadLines(_folder[table]).First().Replace(',', ' ');

    private JsonElement Json(string arguments)
    {
        var (status, output, errors) = _shell.Run($"shapewatch {arguments}");
        Assert.True(status == 0, errors);
        return JsonElement.Parse(output);
    }
}
