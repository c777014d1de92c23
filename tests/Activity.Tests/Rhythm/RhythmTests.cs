using ChangeDetection.Activity.Rhythm;
using ChangeDetection.Scenarios.Hmm;
using ChangeDetection.Scenarios.Rendering;

namespace ChangeDetection.Activity.Tests.Rhythm;

public sealed class RhythmTests
{
    private const double FalseAlarmsPerHour = 0.5;
    private const int Rate = 5;

    private static readonly RhythmModel Door = Learn(Doorway.Script(1800, seed: 1));

    [Fact]
    public void A_burst_is_found_and_explained_and_its_alarm_ends_with_it()
    {
        var scorer = Door.Start(0);
        var values = new double[1];
        var alarms = new List<(double Time, Explanation Why)>();
        foreach (var snapshot in Snapshots(Doorway.Script(200, seed: 2, bursts: 100)))
        {
            scorer.Score(snapshot, values);
            if (values[0] > Door.LeastThreshold)
            {
                alarms.Add((snapshot.Time, scorer.Explain(0)));
            }
        }

        Assert.InRange(alarms[0].Time, 100, 100 + Doorway.BurstLength);
        Assert.InRange(alarms[^1].Time, 100 + Doorway.BurstLength, 140);
        Assert.Matches(@"\d arrivals in \d+ s, against a usual \d", alarms[0].Why.Reason);
        Assert.InRange(alarms[0].Why.Onset, 70, 101);
        Assert.NotEmpty(alarms[0].Why.Objects);
    }

    [Fact]
    public void Normal_traffic_gives_false_alarms_at_about_the_rate_asked_for()
    {
        // Ten cameras, each trained on half an hour and then watched for six hours.
        var alarms = Enumerable.Range(1, 10).Sum(seed =>
            Alarms(Learn(Doorway.Script(1800, seed)), Snapshots(Doorway.Script(6 * 3600, 100 + seed))));

        TestContext.Current.TestOutputHelper!.WriteLine($"{alarms} false alarms in 60 hours");
        Assert.InRange(alarms / 60.0, FalseAlarmsPerHour / 3, FalseAlarmsPerHour * 2);
    }

    [Fact]
    public void Bursts_that_are_usual_here_are_learned_as_a_second_level_of_traffic()
    {
        double[] trains = [.. Enumerable.Range(1, 12).Select(index => index * 140.0)];
        var station = Learn(Doorway.Script(1800, seed: 3, trains));
        var later = Snapshots(Doorway.Script(1800, seed: 4, trains)).ToList();

        Assert.True(station.Rates.Length > 1);
        Assert.InRange(Alarms(station, later), 0, 1);
        Assert.InRange(Alarms(Door, later), 12, 24);
    }

    [Theory]
    [InlineData(60, 20, "too short")]
    [InlineData(1, 400, "too short")]
    public void Short_footage_switches_it_off(int clips, int seconds, string reason)
    {
        var (_, isEnough, why) = RhythmLearner.Choose(
            Enumerable.Range(0, clips).Select(seed => Snapshots(Doorway.Script(seconds, seed))), isWanted: true);

        Assert.False(isEnough);
        Assert.Contains(reason, why);
    }

    [Fact]
    public void People_there_from_the_start_flickers_and_returns_from_hiding_are_not_arrivals()
    {
        var clip = Enumerable.Range(0, 7000).Select(frame => new Snapshot(frame, frame / 10.0,
        [
            new SeenObject(0, 1, 1, default),
            new SeenObject(10 + (frame / 3), 1, 1, default),
            .. Enumerable.Repeat(new SeenObject(1, 1, 1, default), frame / 50 % 2),
        ]));

        Assert.EndsWith("the footage has 1", RhythmLearner.Choose([clip], isWanted: true).Reason);
    }

    private static RhythmModel Learn(SceneScript script) =>
        RhythmLearner.Learn([Snapshots(script)], FalseAlarmsPerHour, seed: 0);

    private static int Alarms(RhythmModel model, IEnumerable<Snapshot> clip)
    {
        var (scorer, values) = (model.Start(0), new double[1]);
        return FrameRange.Runs(
        [
            .. clip.Select(snapshot =>
            {
                scorer.Score(snapshot, values);
                return values[0] > model.LeastThreshold;
            }),
        ]).Count;
    }

    /// <summary>The script's true tracks. Its actors are in order of arrival and stay about equally long.</summary>
    private static IEnumerable<Snapshot> Snapshots(SceneScript script)
    {
        var first = 0;
        for (var frame = 0; frame < script.Duration * Rate; frame++)
        {
            var time = (double)frame / Rate;
            var seen = new List<SeenObject>();
            foreach (var actor in script.Actors.Skip(first).Take(8))
            {
                if (actor.PoseAt(time) is { } pose)
                {
                    seen.Add(new SeenObject(
                        actor.Id, pose.X, pose.Y, Box.Around(pose.X, pose.Y, pose.Width, pose.Height)));
                }
            }

            first = seen.Count > 0 ? Math.Max(first, seen[0].Id - 2) : first;
            yield return new Snapshot(frame, time, seen);
        }
    }
}
