using System.Numerics;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Activity.Catalogue;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Tests.Scene;

public class SceneScorerTests
{
    private static readonly SceneModel Walkway =
        SceneLearner.Learn([Lane.Clip(120, Lane.Traffic(Lane.Walker, 120, gap: 2, seed: 1))]);

    [Theory]
    [InlineData(SceneChannels.Ol)]
    [InlineData(SceneChannels.Te)]
    public void A_walker_who_breaks_into_a_run_is_a_sudden_change(int channel)
    {
        var runner = Lane.Follow(Lane.Walker, 0, t => new Complex((25 * t) + (100 * Math.Max(0, t - 4)), Lane.Middle));

        var alarms = Walkway.Alarms(channel, Lane.Clip(8, [runner]));

        Assert.NotEmpty(alarms);
        Assert.All(alarms, alarm => Assert.InRange(alarm.Time, 4.05, 5.2));
        Assert.All(alarms, alarm => Assert.Equal(EventKind.Sudden, alarm.Why.Kind));
    }

    [Theory]
    [InlineData(SceneChannels.Ol)]
    [InlineData(SceneChannels.Te)]
    public void Reaching_the_same_speed_gradually_is_not(int channel)
    {
        var runner = Lane.Follow(Lane.Walker, 0, t => new Complex((25 * t) + (8 * t * t), Lane.Middle));

        Assert.Empty(Walkway.Alarms(channel, Lane.Clip(8, [runner])));
    }

    [Theory]
    [InlineData(10, 1)]
    [InlineData(10, 1000)]
    [InlineData(1.25, 1)]
    [InlineData(1.25, 1000)]
    public void A_trackers_jump_is_no_event_whether_or_not_it_jumps_back(double frameRate, int frames)
    {
        var model = SceneLearner.Learn([Lane.Clip(120, Lane.Traffic(Lane.Walker, 120, gap: 2, seed: 1), frameRate)]);
        var jumper = Lane.Follow(
            Lane.Walker, 0, t => new Complex((25 * t) + (t > 4.05 && t < 4.05 + (frames / frameRate) ? 90 : 0), 100));

        Assert.All(
            [SceneChannels.Motion, SceneChannels.Path, SceneChannels.Ol, SceneChannels.Te],
            channel => Assert.Empty(model.Alarms(channel, Lane.Clip(8, [jumper], frameRate))));
    }

    [Fact]
    public void Five_times_as_many_people_do_not_pass_a_level_more_often()
    {
        // Paces with a long tail, so that the fastest of many is faster than the fastest of a few.
        static Snapshot[] Crowd(int walkers, double gap, int seed)
        {
            var random = new Random(seed);
            var all = Enumerable.Range(0, walkers).Select(i =>
            {
                var speed = 40 * (1 - (0.15 * Math.Log(1 - random.NextDouble())));
                return Lane.Follow(Lane.Walker, i * gap, t => new Complex(speed * t, 80 + (i % 40)), i);
            }).ToArray();

            // A frame each second. Nobody takes more than 8 to cross.
            SeenObject[] InView(int time) =>
            [
                .. all.Skip((int)((time - 8) / gap)).Take((int)(12 / gap)).Select(at => at(time)).OfType<SeenObject>(),
            ];
            return [.. Enumerable.Range(8, (int)(walkers * gap) - 8).Select(t => new Snapshot(t, t, InView(t)))];
        }

        var model = SceneLearner.Learn([Crowd(1000, gap: 2, seed: 1)]);
        var blind = new SceneModel(model.Statistics!, model.Settings with { LogObjectsPerAlarm = double.MaxValue });
        double Rate(SceneModel by, Snapshot[] clip) => (double)by.Alarms(SceneChannels.Motion, clip, level: 5)
            .DistinctBy(alarm => alarm.Why.Objects[0].Id).Count() / clip.Length;
        var many = Crowd(30_000, gap: 0.4, seed: 3);

        var usual = Rate(model, Crowd(30_000, gap: 2, seed: 2));

        Assert.InRange(Rate(blind, many) / usual, 3, 8);
        Assert.InRange(Rate(model, many) / usual, 0.3, 2);
    }

    [Fact]
    public void An_odd_visitor_in_training_leaves_the_place_where_nobody_goes_within_reach()
    {
        Lane.Mover Visitor(double y) => Lane.Follow(Lane.Walker, 30, t => new Complex(25 * t, y));
        var training = Lane.Clip(120, [.. Lane.Traffic(Lane.Walker, 120, gap: 2, seed: 1), Visitor(y: 220)]);

        var (model, thresholds) = Calibrate(training);

        Assert.NotEmpty(model.Alarms(SceneChannels.Place, Lane.Clip(40, [Visitor(y: 0)]), thresholds["scene.place"]));
    }

    [Fact]
    public void A_visitor_to_unused_paving_excuses_the_paving_but_not_the_lawn()
    {
        Lane.Mover Visitor(double y) => Lane.Follow(Lane.Walker, 30, t => new Complex(25 * t, y));
        static Snapshot[] OnGround(Snapshot[] clip) => Array.ConvertAll(clip, frame => new Snapshot(
            frame.Frame,
            frame.Time,
            [.. frame.Objects.Select(seen => seen with { Ground = new((byte)(seen.Y < 50 ? 80 : 180), 0.5f) })]));

        var (model, thresholds) =
            Calibrate(OnGround(Lane.Clip(120, [.. Lane.Traffic(Lane.Walker, 120, 2, seed: 1), Visitor(y: 220)])));

        var level = thresholds["scene.place"];
        Assert.NotEmpty(model.Alarms(SceneChannels.Place, OnGround(Lane.Clip(40, [Visitor(y: 20)])), level));
        Assert.Empty(model.Alarms(SceneChannels.Place, OnGround(Lane.Clip(40, [Visitor(y: 175)])), level));
    }

    [Fact]
    public void Leaving_an_empty_view_and_returning_is_no_stop()
    {
        var stays = Lane.Follow(Lane.Walker, 0, t => new Complex(25 * (Math.Min(t, 4) + Math.Max(0, t - 34)), 100));

        Assert.NotEmpty(Walkway.Alarms(SceneChannels.Stay, Lane.Clip(40, [stays])));
        Assert.Empty(Walkway.Alarms(SceneChannels.Stay, Lane.Clip(40, [t => t is > 4 and < 34 ? null : stays(t)])));
    }

    [Fact]
    public void A_stop_is_found_in_a_table_with_rows_only_every_five_seconds()
    {
        var stays = Lane.Follow(Lane.Walker, 0, t => new Complex(25 * Math.Min(t, 4), Lane.Middle));

        Assert.NotEmpty(Walkway.Alarms(SceneChannels.Stay, Lane.Clip(40, [t => t % 5 < 0.05 ? stays(t) : null])));
    }

    [Fact]
    public void One_weak_frame_does_not_zero_a_CUSUM_but_the_end_of_its_cause_does()
    {
        var cusum = new WindowedCusum(window: 3);

        var values = Enumerable.Range(0, 50).Select(frame =>
        {
            cusum.Update(frame is 20 or >= 40 ? -0.5 : 2, seconds: 0.1, frame / 10.0);
            return cusum.Value;
        }).ToList();

        Assert.Equal(values[19] - 0.05, values[20], 1e-9);
        Assert.Equal(0, values[45]);
    }

    private static (SceneModel, IReadOnlyDictionary<string, double>) Calibrate(Snapshot[] clip)
    {
        var (lesson, cancel) = (new Lesson([clip]) { Request = Request.Scene }, TestContext.Current.CancellationToken);
        var learned = LearnedActivities.Of(lesson, jobs: 1, cancel);
        var scores = learned.Score(lesson, model => model, jobs: 1, cancel);
        return (learned.Activities.Get<SceneModel>()!, ThresholdSet.Of(scores, alarms: 0.1).Thresholds);
    }
}
