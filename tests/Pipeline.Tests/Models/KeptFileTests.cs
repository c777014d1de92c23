using System.Text.Json.Nodes;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Resuming;
using ChangeDetection.Review.Evaluation;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Pipeline.Tests.Models;

/// <summary>What a release stored must go on working in every later one.</summary>
public sealed class KeptFileTests : IDisposable
{
    private static readonly string Sudden = Kept.Path("sudden.mp4");

    private readonly ScratchFolder _folder = new();

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, "video")]
    [InlineData(1, "masked")]
    [InlineData(1, "group")]
    [InlineData(1, "rhythm")]
    [InlineData(2, "video")]
    [InlineData(2, "marked-hours")]
    [InlineData(3, "marked-video")]
    public void A_model_opens_whole(int format, string name)
    {
        var path = Kept.Unpack($"{name}.model", _folder, format);

        var saved = JsonNode.Parse(ModelFile.ToBytes(CameraModel.Load(path).Stored))!;

        var (stored, now) = (JsonNode.Parse(File.ReadAllText(path))!["model"]!.AsObject(), saved["model"]!.AsObject());
        if (format < 3)
        {
            // Each activity had a field of its own, and what had been asked for was not stored.
            foreach (var (activity, content) in now["activities"]!.AsObject())
            {
                now[activity == "burst" ? "rhythm" : activity] = content!.DeepClone();
            }

            Assert.True(now.Remove("activities") && now["training"]!.AsObject().Remove("request"));
        }

        Assert.All(stored, field => Assert.True(JsonNode.DeepEquals(field.Value, now[field.Key]), field.Key));
    }

    [Theory]
    [InlineData("video", 8.1, 8.4, "from the path")]
    [InlineData("group", 6, 9, "formation")]
    [InlineData("rhythm", 60, 80, "burst")]
    public void A_model_of_format_1_still_finds_its_event(string name, double from, double to, string reason)
    {
        var model = CameraModel.Load(Kept.Unpack($"{name}.model", _folder));

        var result = model.Detect(name == "video" ? Sudden : Kept.Unpack($"{name}.csv", _folder), _folder["out"]);

        Assert.InRange(result.Events[0].Start, from, to);
        Assert.Contains(reason, result.Events[0].Reason);
    }

    [Fact]
    public void A_model_of_format_2_still_finds_its_event_and_can_be_updated()
    {
        var model = CameraModel.Load(Kept.Unpack("video.model", _folder, format: 2));

        var updated = model.Update([Repository.File("data/airport/test/normal.mp4")], cancel: Cancel);

        Assert.True(updated.Stored.Training.Seconds > model.Stored.Training.Seconds);
        Assert.All([model, updated], each => Assert.InRange(each.Detect(Sudden, _folder["out"]).Events[0].Start, 8, 9));
    }

    [Fact]
    public void The_hours_and_marks_of_format_2_still_hold()
    {
        var marked = CameraModel.Load(Kept.Unpack("marked-hours.model", _folder, format: 2)).Stored;

        Assert.Empty(Events(marked));
        Assert.Equal("wrong-time", Assert.Single(Events(marked with { Marks = null })).Kind);

        IReadOnlyList<AbnormalEvent> Events(StoredModel model) =>
            Batch.Detect(model, [Kept.Path("night.csv", 2)], _folder["out"], new(), Cancel).Clips[0].Events;
    }

    [Fact]
    public void The_mark_on_an_object_in_a_model_of_format_3_still_holds()
    {
        var marked = CameraModel.Load(Kept.Unpack("marked-video.model", _folder, format: 3)).Stored;

        Assert.True(4 * InAlarm(marked) < InAlarm(marked with { Marks = null }));

        double InAlarm(StoredModel model) => Batch.Detect(model, [Sudden], _folder["out"], new(), Cancel)
            .Clips[0].Events.Sum(found => found.End - found.Start);
    }

    [Fact]
    public void The_numbers_in_a_ledger_of_format_1_are_not_used_again()
    {
        _folder.Write(IncidentLedger.Name, """{"formatVersion":1,"clips":{"gate":[1,2]}}""");
        _folder.Write($"gate/{ResultsMarker.Name}", "");

        using var ledger = new IncidentLedger(_folder.Root, new HashSet<string>());

        Assert.Equal(3, ledger.Take());
    }

    [Fact]
    public void A_mask_of_format_1_still_hides_its_region()
    {
        var model = CameraModel.Load(Kept.Unpack("masked.model", _folder)).Stored;
        var unmasked = model with { View = model.View! with { Watched = null } };

        Assert.Empty(Events(model));
        Assert.NotEmpty(Events(unmasked));

        IReadOnlyList<AbnormalEvent> Events(StoredModel each) =>
            Batch.Detect(each, [Sudden], _folder["out"], new DetectionOptions(), Cancel).Clips[0].Events;
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Kept_results_can_be_evaluated(int format)
    {
        var report =
            AccuracyReport.OfFolder(Kept.Path("results", format), Repository.File("data/airport/truth/labels.csv"));

        Assert.Equal((180, 1), (report.Frames, report.EventsFound));
    }

    [Fact]
    public void Results_kept_with_format_2_keep_their_incidents_when_another_clip_joins_them()
    {
        CopyResults(format: 2);
        Assert.True(IncidentList.IsOne(_folder["results/incidents.csv"]));
        File.Copy(Sudden, _folder["later.mp4"]);

        var later = CameraModel.Load(Kept.Unpack("video.model", _folder, format: 2))
            .Detect(_folder["later.mp4"], _folder["results"]);

        var kept = Assert.Single(Receipt.In(_folder["results/sudden"])!.Result.Events);
        Assert.Equal((84, "formation", 1), (kept.FirstFrame, kept.Kind, kept.Incident));
        Assert.Equal(2, later.Events[0].Incident);
    }

    [Fact]
    public void Results_of_format_1_are_known_as_their_inputs_and_replaced_in_full()
    {
        CopyResults(format: 1);
        _folder.Write("results/report.html", "<meta name=\"generator\" content=\"shapewatch\">");
        Assert.Equal(82, Receipt.In(_folder["results/sudden"])!.Result.Events[0].FirstFrame);
        Assert.True(EventList.IsOne(_folder["results/events.csv"]));

        var result = CameraModel.Load(Kept.Unpack("video.model", _folder)).Detect(Sudden, _folder["results"]);

        Assert.Equal(_folder["results/sudden"], result.Folder);
        Assert.False(Directory.Exists(_folder["results/sudden/thumbnails"]));
        Assert.False(File.Exists(_folder[$"results/{ReportFile.Name}"]));
    }

    private void CopyResults(int format)
    {
        foreach (var file in Directory.GetFiles(Kept.Path("results", format), "*", SearchOption.AllDirectories))
        {
            File.Copy(file, _folder.Write(Path.GetRelativePath(Kept.Path("", format), file), ""), overwrite: true);
        }
    }
}
