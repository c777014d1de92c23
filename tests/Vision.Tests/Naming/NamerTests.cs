using System.Numerics;
using ChangeDetection.Vision.Naming;
using ChangeDetection.Vision.Tracking;

namespace ChangeDetection.Vision.Tests.Naming;

/// <summary>A block crosses the stage, and a scripted detector says what is in it.</summary>
public sealed class NamerTests
{
    private const int Top = 60;
    private const int Height = 36;

    [Fact]
    public void A_track_is_looked_at_a_few_times_and_keeps_the_name_with_most_votes()
    {
        var looks = 0;
        using var stage = Cross(14, x => [Box(++looks == 3 ? "dog" : "person", x, 14)]);

        Assert.Equal("person", Assert.Single(stage.Objects).Track.Vote.Label);
        Assert.InRange(looks, 3, 5);
    }

    [Fact]
    public void A_person_on_a_bicycle_that_is_seen_only_now_and_then_is_a_bicycle()
    {
        var looks = 0;
        using var stage = Cross(24, x => ++looks % 2 == 0
            ? [Box("person", x + 4, 16), new(new Extent(new(x, Top + 16), new(x + 24, Top + Height)), "bicycle", 0.5f)]
            : [Box("person", x + 4, 16)]);

        Assert.Equal("bicycle", Assert.Single(stage.Objects).Track.Vote.Label);
    }

    [Fact]
    public void A_bicycle_that_stands_behind_a_walker_does_not_name_them()
    {
        using var stage = Cross(8, x =>
            [Box("person", x, 8), new(new Extent(new(x - 30, Top + 16), new(x + 30, Top + Height)), "bicycle", 0.9f)]);

        Assert.Equal("person", Assert.Single(stage.Objects).Track.Vote.Label);
    }

    [Fact]
    public void What_the_detector_has_no_name_for_is_still_an_object()
    {
        using var stage = Cross(30, _ => []);

        Assert.Null(Assert.Single(stage.Objects).Track.Vote.Label);
    }

    [Fact]
    public void Two_who_walk_together_are_parted()
    {
        using var stage = Cross(28, x => [Box("person", x, 14), Box("person", x + 14, 14)]);

        Assert.Equal(["person", "person"], stage.Objects.Select(each => each.Track.Vote.Label));
        Assert.All(stage.Objects, each => Assert.InRange(each.Extent.Size.X, 8, 22));
    }

    [Theory]
    [InlineData("person", true)]
    [InlineData("chair", false)]
    public void Someone_who_has_never_moved_is_believed_if_the_detector_sees_a_person(string label, bool isBelieved)
    {
        using var stage = new PaintedStage(namer: new Namer(_ => [Box(label, 100, 14)]));

        stage.Show(3, (frame, _) => PaintedStage.Block(frame, 100, Top, 14, Height));

        Assert.Equal(isBelieved, stage.Objects.Length == 1);
    }

    [Fact]
    public void One_faint_detection_names_nothing()
    {
        var vote = new LabelVote();

        vote.Add(("bird", 0.2f), time: 0);

        Assert.Null(vote.Label);
    }

    private static NamedBox Box(string label, float left, float width) =>
        new(new Extent(new Vector2(left, Top), new Vector2(left + width, Top + Height)), label, 0.8f);

    private static PaintedStage Cross(int width, Func<float, List<NamedBox>> detect)
    {
        var left = 0f;
        var stage = new PaintedStage(namer: new Namer(_ => detect(left)));
        stage.Show(
            6, (frame, time) => PaintedStage.Block(frame, left = (int)((30 * time) - width), Top, width, Height));
        return stage;
    }
}
