using ChangeDetection.Pipeline.Results;
using ChangeDetection.Scenarios.Rendering;
using OpenCvSharp;
using static ChangeDetection.Scenarios.Rendering.Walkers;

namespace ChangeDetection.Pipeline.Tests.Objects;

/// <summary>The kinds of event that need whole objects, from pixels to the kind of their alarm.</summary>
public sealed class RenderedObjectTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Someone_who_falls_has_an_unusual_posture()
    {
        var lying = new Pose(110, Lane + 9, Height, 0.42 * Height);
        var faller = Actor.Through(1, Figure.Walker, (0, At(0)), (4, At(4)), (4.6, lying), (9, lying));

        Assert.InRange(First("posture", Watch(9, faller)).Start, 4, 7);
    }

    [Fact]
    public void A_bag_that_is_left_stays_an_incident_after_its_owner_has_gone()
    {
        Pose Bag(double time) => new((Speed * time) - 10, Lane + 9, 14, 12);
        var owner = Actor.Through(1, Figure.Walker, (0, At(0)), (11, At(11)));
        var bag = Actor.Through(2, Figure.Vehicle, (0, Bag(0)), (3, Bag(3)), (16, Bag(3)));

        var events = Watch(16, owner, bag).Events;

        Assert.Equal("left-object", events[^1].Kind);
        Assert.InRange(events[^1].End, 15.8, 16);
    }

    [Fact]
    public void Someone_who_creeps_is_too_slow() =>
        First("too-slow", Watch(6, Actor.Through(1, Figure.Walker, (0, At(3)), (6, At(4.8)))));

    [Fact]
    public void A_dense_crowd_at_the_usual_pace_is_far_fuller_than_usual()
    {
        var crowd = Enumerable.Range(0, 48).Select(i => new Actor(i + 1, Figure.Walker, time =>
            At(time + 7 - (0.9 * (i / 3))) with { Y = Lane + (32 * ((i % 3) - 1)) }));

        Assert.Contains("far fuller than usual", First("crowd", Watch(5, [.. crowd])).Reason);
    }

    [Fact]
    public void An_empty_view_is_a_valid_normal_and_whoever_enters_it_is_an_event()
    {
        var model = CameraModel.Train([FilmedScene.Film(_folder["empty.mp4"], [], 6)]);
        var visitor = Actor.Through(1, Figure.Walker, (3, At(0)), (6, At(3)), (12, At(3)));

        var result = model.Detect(FilmedScene.Film(_folder["visit.mp4"], [visitor], 12), _folder["results"]);

        Assert.InRange(First("wrong-place", result).Start, 3, 5);
        Assert.InRange(Assert.Single(result.Events).End, 11.8, 12);
        Assert.Matches("Can't raise too-fast, .*: scene is off", model.ToString());
    }

    [Fact]
    public void Someone_near_the_lens_is_one_object()
    {
        var near = Actor.Through(
            1, Figure.Walker, (3, Pose.Standing(-40, 100, 170)), (7, Pose.Standing(296, 100, 170)));
        var clip = FilmedScene.Film(_folder["near.mp4"], [near], 10);

        TrackExport.Write(clip, _folder["tracks.csv"], false, new(), default);

        var rows = File.ReadLines(_folder["tracks.csv"]).Skip(1).Select(line => line.Split(','))
            .Where(row => int.Parse(row[0], null) is >= 40 and < 60).ToList();
        Assert.Equal(20, rows.Count);
        Assert.Single(rows.DistinctBy(row => row[2]));
    }

    [Fact]
    public void Small_figures_in_large_frames_are_followed_at_a_larger_working_size()
    {
        using var backdrop = Backdrop.Paving(new Size(1280, 720), seed: 1);
        var far = Enumerable.Range(1, 3).Select(i => new Actor(i, Figure.Walker, time =>
            Pose.Standing((300 * i) + (24 * time), 200 * i, 26)));
        SceneRenderer.Film(backdrop, new SceneScript([.. far], 4, Seed: 2), _folder["far.mp4"]);

        Assert.Equal(3, TrackExport.Write(_folder["far.mp4"], _folder["tracks.csv"], false, new(), default).Objects);
    }

    private static Pose At(double seconds) => Pose.Standing(Speed * seconds, Lane, Height);

    private static AbnormalEvent First(string kind, ClipResult result)
    {
        Assert.True(result.Events.Any(found => found.Kind == kind), string.Join('\n', result.Events));
        return result.Events.First(found => found.Kind == kind);
    }

    private ClipResult Watch(double seconds, params Actor[] actors) =>
        FilmedScene.OneWay.Model.Detect(FilmedScene.Film(_folder["clip.mp4"], actors, seconds), _folder["results"]);
}
