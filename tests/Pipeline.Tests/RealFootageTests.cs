using ChangeDetection.Accuracy;
using ChangeDetection.Pipeline.Results;

namespace ChangeDetection.Pipeline.Tests;

/// <summary>Fails when accuracy on the public data falls. docs/accuracy.md has the figures themselves.</summary>
public sealed class RealFootageTests : IDisposable
{
    private Bench? _bench;

    private Bench Bench => _bench ??= new Bench(Repository.PublicData("."));

    public void Dispose() => _bench?.Dispose();

    [Fact]
    public void Ped2()
    {
        var report = Headline.Measure(Bench, Bench.Ped2);

        Assert.InRange(report.Score.PooledAuc!.Value, 0.975, 1);
        Assert.Equal(12, report.ClipsFound);
        Assert.InRange(report.ShareOfNormalFramesInAlarm!.Value, 0, 0.02);
        Assert.InRange(report.Boxes!.Share!.Value, 0.95, 1);
    }

    [Fact]
    public void Ped1()
    {
        var report = Headline.Measure(Bench, Bench.Ped1);

        Assert.InRange(report.Score.PooledAuc!.Value, 0.925, 1);
        Assert.InRange(report.ClipsFound, 16, 18);
        Assert.InRange(report.ShareOfNormalFramesInAlarm!.Value, 0, 0.02);
    }

    [Fact]
    public void The_crowd_on_the_lawn_is_found_as_it_scatters() =>
        Assert.InRange(Headline.FirstUmnAlarm(Bench) ?? -1, 660, 705);

    [Fact]
    public void Falls_are_found_within_3_seconds()
    {
        var run = new CameraRun(Bench, Bench.Le2i);

        Assert.InRange(run.Delays.Count(delay => delay <= 3), 10, 12);
        Assert.InRange(run.EarlyClips, 0, 1);
    }

    [Theory]
    [InlineData(Bench.Office)]
    [InlineData(Bench.Canoe)]
    public void An_empty_view_is_quiet_until_its_visitor_comes(string set)
    {
        var run = new CameraRun(Bench, set);

        Assert.Equal(0, run.EarlyClips);
        Assert.InRange(run.Covered, 0.7, 1);
    }

    [Fact]
    public void The_suitcase_is_left_behind_after_its_owner_has_gone() => Assert.Contains(
        LeftLuggage.Watch(Bench).Events,
        found => found is { Kind: "left-object", LastFrame: > LeftLuggage.OwnerGone + 250 });

    [Theory]
    [InlineData("highway", 0.91)]
    [InlineData("office", 0.9)]
    public void The_foreground_matches_the_masks(string sequence, double least) =>
        Assert.InRange(ForegroundAccuracy.Of(Bench, sequence).F, least, 1);

    [Fact]
    public void Tracks_match_the_people_of_PETS()
    {
        var tally = TrackAccuracy.Pets(Bench);

        Assert.InRange(tally.F, 0.85, 1);
        Assert.InRange(tally.Switches!.Value, 0, 45);
    }

    [Fact]
    public void A_real_jump_in_exposure_is_no_object()
    {
        var summary = TrackExport.Write(
            Bench.Data("cameras/brightness-change.avi"),
            Path.Combine(Bench.NewFolder(), "tracks.csv"),
            asMotChallenge: false,
            new TrainingOptions(),
            TestContext.Current.CancellationToken);

        Assert.Equal((59, 0), (summary.Frames, summary.Objects));
    }

    [Fact]
    public void A_real_road_is_abnormal_only_when_sped_up_or_reversed()
    {
        var reasons = AlteredClips.Road(Bench)
            .Select(clip => clip.Result.Events.MaxBy(found => found.PeakScore)?.Reason).ToList();

        Assert.Null(reasons[0]);
        Assert.StartsWith("too fast", reasons[1]);
        Assert.StartsWith("wrong direction", reasons[2]);
    }
}
