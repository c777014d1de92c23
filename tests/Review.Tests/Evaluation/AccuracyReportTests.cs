using System.Text.Json;
using ChangeDetection.Review.Evaluation;

namespace ChangeDetection.Review.Tests.Evaluation;

public sealed class AccuracyReportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public AccuracyReportTests()
    {
        WriteClip("day/gate", [0, 2, 0, 0, 0, 3, 3, 3, 0, 0], """
            { "firstFrame": 1, "lastFrame": 1, "boxes": [ { "frame": 1, "x": 0, "y": 0, "width": 9, "height": 9 } ] },
            { "firstFrame": 5, "lastFrame": 7, "boxes": [
                { "frame": 5, "x": 12, "y": 12, "width": 10, "height": 10 },
                { "frame": 6, "x": 0, "y": 0, "width": 300, "height": 200 } ] }
            """);
        WriteClip("yard", [0, 0, 0, 0], "");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Each_figure_matches_a_count_by_hand()
    {
        var report = Evaluate("gate,4,6\ngate,9,9", "gate,5,10,10,10,10\ngate,6,10,10,10,10");

        // Abnormal scores 0 3 3 0, against normal scores of 2, 3 and eight of 0 (four of those in the same clip).
        Assert.Equal(((2 * 4) + (2 * 9.5)) / 40, report.Score.PooledAuc!.Value, 1e-12);
        Assert.Equal(((2 * 2) + (2 * 5.5)) / 24, report.Score.MeanAuc!.Value, 1e-12);
        Assert.Equal(1 - report.Score.PooledAuc.Value, report.Statistics["ol"].PooledAuc!.Value, 1e-12);
        Assert.Equal((1, 2, 1, 1), (report.EventsFound, report.Events, report.ClipsFound, report.AbnormalClips));
        Assert.Equal(0.2, report.ShareOfNormalFramesInAlarm);
        Assert.Equal(3600 / 5.0, report.FalseAlarmsPerHour);
        Assert.Equal(0.5, report.MedianDelaySeconds);
        Assert.Equal(new BoxAccuracy(OnObject: 1, Judged: 2, InOtherFrames: 1), report.Boxes);
        Assert.Empty(report.Warnings);
        Assert.Contains("50.0% (1 of 2", AccuracyText.ToTables(report));
    }

    [Theory]
    [InlineData("day/gate,4,6")]
    [InlineData("GATE.mp4,4,6")]
    [InlineData("C:\\footage\\day\\gate.mp4,4,6")]
    [InlineData("gate,5,6\ngate,4,5\nyard,,")]
    public void The_same_labels_written_another_way_give_the_same_report(string labels) =>
        Assert.Equal(AccuracyText.ToJson(Evaluate("gate,4,6")), AccuracyText.ToJson(Evaluate(labels)));

    [Fact]
    public void Labels_with_no_results_are_left_out_with_a_warning()
    {
        var report = Evaluate("porch,1,2\nyard,2,4");

        Assert.Equal((1, 12), (report.Events, report.NormalFrames));
        Assert.Collection(
            report.Warnings,
            warning => Assert.Contains("no results, and are left out: 'porch'", warning),
            warning => Assert.Contains("yard: a label runs to frame 4", warning));
    }

    [Fact]
    public void Normal_footage_alone_has_false_alarms_but_no_AUC()
    {
        var json = JsonElement.Parse(AccuracyText.ToJson(Evaluate("")));

        Assert.Equal(JsonValueKind.Null, json.GetProperty("score").GetProperty("pooledAuc").ValueKind);
        Assert.Equal(2, json.GetProperty("falseAlarms").GetInt32());
    }

    [Fact]
    public void A_name_that_fits_two_clips_is_refused()
    {
        WriteClip("night/gate", [0], "");

        Assert.Contains("'day/gate', 'night/gate'", Refusal("gate,4,6"));
    }

    [Fact]
    public void A_backward_label_is_refused() => Assert.Contains("line 2: the last frame", Refusal("gate,6,4"));

    [Theory]
    [InlineData("scores.csv", "frame,time,score,alarm\n0,0,0,0\n2,1,0,0", "frame 2 comes where 1 should")]
    [InlineData("scores.csv", "frame,time,score,alarm\n0,0,0,0", "is for 4 frames")]
    [InlineData("events.json", """{ "formatVersion": 2 }""", "newer")]
    [InlineData("events.json", """{ "formatVersion": 1, "events": [ {} ] }""", "\"events[0]\" has no \"firstFrame\"")]
    public void Damaged_results_are_refused(string file, string text, string message)
    {
        _folder.Write($"out/yard/{file}", text);

        Assert.Contains(message, Refusal(""));
    }

    private string Refusal(string labels) => Assert.Throws<InvalidDataException>(() => Evaluate(labels)).Message;

    private AccuracyReport Evaluate(string labels, string? boxes = null) => AccuracyReport.OfFolder(
        _folder["out"],
        _folder.Write("labels.csv", "clip,first_frame,last_frame\n" + labels),
        boxes is null ? null : _folder.Write("boxes.csv", "clip,frame,x,y,width,height\n" + boxes));

    private void WriteClip(string name, int[] scores, string events)
    {
        var rows = scores.Select((score, frame) => $"{frame},{frame * 0.5},{score},{(score >= 1 ? 1 : 0)},{-score}\n");
        _folder.Write($"out/{name}/scores.csv", "frame,time,score,alarm,ol\n" + string.Concat(rows));
        _folder.Write(
            $"out/{name}/events.json",
            $$"""{ "formatVersion": 1, "frames": {{scores.Length}}, "events": [{{events}}] }""");
    }
}
