using System.Text.Json;

namespace ChangeDetection.Cli.Tests;

public sealed class RuleCommandTests : IDisposable
{
    private const string Detect = "shapewatch detect $KEPT/sudden.mp4 -m model -o out --json";
    private const string Everywhere = "zones:\n  all: [[0, 0], [1, 0], [1, 1], [0, 1]]\n";

    private readonly ScratchFolder _folder = new();
    private readonly Shell _shell;

    public RuleCommandTests()
    {
        _shell = new Shell(_folder.Root);
        _shell.Run("gunzip < $KEPT/video.model.gz > model");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_rules_incidents_have_clips_and_find_gives_the_same_crossings_with_their_videos()
    {
        _folder.Write("r.yaml", "lines:\n  gate: [[0.5, 0], [0.5, 1]]\nrules:\n  - name: passed\n    crosses: gate\n");

        var events = Json($"{Detect} --rules r.yaml --report").GetProperty("clips")[0].GetProperty("events");
        var tracks = Json("shapewatch find out --crosses gate --json").GetProperty("tracks").EnumerateArray().ToList();
        var cut = Json("shapewatch find out --crosses gate --limit 1 --clips cut --json").GetProperty("tracks")[0];

        var fired =
            events.EnumerateArray().Index().Where(each => each.Item.GetProperty("rule").GetString() == "passed");
        Assert.NotEmpty(fired);
        Assert.Equal(fired.Count(), tracks.Sum(track => track.GetProperty("visits").GetArrayLength()));
        Assert.All(
            fired, each => Assert.True(File.Exists(_folder[$"out/sudden/clips/event-{each.Index + 1:0000}.mp4"])));
        Assert.Contains("passed: something crossed gate", File.ReadAllText(_folder["out/report.html"]));
        Assert.Equal(
            "id ids camera source clip start end startTime endTime label peakScore incidents "
                + "likeness visits path video",
            string.Join(' ', cut.EnumerateObject().Select(field => field.Name)));
        Assert.NotEmpty(File.ReadAllBytes(_folder[cut.GetProperty("video").GetString()!]));
    }

    [Theory]
    [InlineData("--rules all.yaml")]
    [InlineData("--ignore 0,2,5000,5000")]
    public void What_is_ignored_raises_no_alarm_with_no_new_training(string option)
    {
        _folder.Write("all.yaml", $"{Everywhere}ignore: [all]\n");

        Assert.Empty(Json($"{Detect} {option}").GetProperty("incidents").EnumerateArray());
    }

    [Theory]
    [InlineData($"{Detect} --rules r.yaml", 1, "r.yaml: line 2: it asks for a label, but the model has no detector")]
    [InlineData("shapewatch scan $KEPT/sudden.mp4 -o out --rules r.yaml", 1, "r.yaml: line 2: it asks for a label")]
    [InlineData("shapewatch find .", 1, ".: holds no results")]
    [InlineData("shapewatch find . --from yesterday", 2, "--from needs 2024-03-09")]
    [InlineData("shapewatch find . --from 2024-03-09 --to 2024-03-08", 2, "--from is later than --to")]
    public void A_question_that_cannot_be_answered_says_why(string command, int status, string expected)
    {
        _folder.Write("r.yaml", "alarms:\n  label: person\n");

        var result = _shell.Run(command);

        Assert.Equal(status, result.Status);
        Assert.Contains(expected, result.Errors);
        Assert.False(Directory.Exists(_folder["out"]));
    }

    private JsonElement Json(string command)
    {
        var (status, output, errors) = _shell.Run(command);
        Assert.True(status == 0, errors);
        return JsonElement.Parse(output);
    }
}
