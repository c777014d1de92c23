using System.Text.Json;
using System.Text.Json.Nodes;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Tests.Scene;

public class SceneStatisticsTests
{
    private static readonly Snapshot[][] Halves = [SceneClassTests.Mixed(90, 1), SceneClassTests.Mixed(90, 3)];
    private static readonly SceneModel Whole = SceneLearner.Learn(Halves);

    // With runners in it, so that there are high values to compare.
    private static readonly Snapshot[] Watched = Lane.Clip(
        20, [.. Lane.Traffic(Lane.Walker with { Speed = 50 }, 20, 4, 5), .. Lane.Traffic(Lane.Car, 20, 4, 6)]);

    [Fact]
    public void Two_halves_merged_give_the_model_of_the_whole()
    {
        SceneStatistics Gather(params Snapshot[][] clips) =>
            new SceneGatherer(Whole.Scale, Whole.Classifier, Whole, Whole.Settings).Gather(clips);

        var merged = new SceneModel(Gather(Halves[0]).Merge(Gather(Halves[1])), Whole.Settings);

        var whole = new SceneModel(Gather(Halves), Whole.Settings);
        Assert.Equal(whole.UsualTraffic, merged.UsualTraffic, 1e-3);
        Assert.Equal(Scores(whole), Scores(merged), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void They_give_nearly_that_when_each_leaves_out_its_own_outliers()
    {
        var statistics = SceneLearner.GatherLike(Whole, [Halves[0]]).Merge(SceneLearner.GatherLike(Whole, [Halves[1]]));

        var merged = new SceneModel(statistics, Whole.Settings);

        Assert.Equal(Whole.UsualTraffic, merged.UsualTraffic, 0.02 * Whole.UsualTraffic);
        Assert.Equal(Scores(Whole).Max(), Scores(merged).Max(), 0.05 * Scores(Whole).Max());
    }

    [Fact]
    public void Statistics_on_another_grid_are_refused() =>
        Assert.Throws<ArgumentException>(() => Whole.Statistics!.Merge(SceneLearner.Learn([Halves[0]]).Statistics!));

    [Fact]
    public void A_stored_model_scores_exactly_as_it_did() =>
        Assert.Equal(Scores(Whole), Scores(JsonSerializer.SerializeToNode(Whole).Deserialize<SceneModel>()!));

    [Fact]
    public void A_missing_quantity_is_not_scored_and_an_unknown_one_is_kept()
    {
        var stored = JsonSerializer.SerializeToNode(Whole)!;
        var byPlace = stored["byPlace"]!.AsObject();
        byPlace["class0.colour"] = byPlace["class0.logWidth"]!.DeepClone();
        byPlace.Remove("class0.logWidth");

        var model = stored.Deserialize<SceneModel>()!;

        Assert.True(JsonNode.DeepEquals(stored, JsonSerializer.SerializeToNode(model)));
        Assert.Empty(model.Alarms(SceneChannels.Motion, Halves[0]));
        Assert.NotEmpty(model.Alarms(SceneChannels.Motion, Watched));
    }

    [Fact]
    public void Sums_that_do_not_fit_the_grid_are_refused()
    {
        var stored = JsonSerializer.SerializeToNode(Whole)!;
        stored["byPlace"]!["stop"]!["sum"]!.AsArray().RemoveAt(0);

        Assert.Throws<InvalidDataException>(() => stored.Deserialize<SceneModel>());
    }

    [Fact]
    public void A_scene_of_format_1_has_no_statistics_and_is_stored_again_as_it_was()
    {
        using var folder = new ScratchFolder();
        var stored = JsonNode.Parse(File.ReadAllText(Kept.Unpack("rhythm.model", folder)))!["model"]!["scene"]!;

        var model = stored.Deserialize<SceneModel>()!;

        Assert.Null(model.Statistics);
        Assert.True(JsonNode.DeepEquals(stored, JsonSerializer.SerializeToNode(model)));
    }

    private static List<double> Scores(SceneModel model)
    {
        var (scorer, values) = (model.Start(seed: 0), new double[model.Channels.Count]);
        return
        [
            .. Watched.SelectMany(snapshot =>
            {
                scorer.Score(snapshot, values);
                return values;
            }),
        ];
    }
}
