using System.Numerics;
using ChangeDetection.Activity.Formation;
using ChangeDetection.Detection;
using ChangeDetection.Scenarios.Rendering.Airport;

namespace ChangeDetection.Activity.Tests.Formation;

public class StreamTests
{
    private static readonly FormationModel Model = FormationModel.Learn([Troupe.Watch(Deplaning.Normal(120, 1))], 1);

    [Fact]
    public void The_path_is_learned_even_from_broken_tracks()
    {
        var broken = Troupe.Watch(Deplaning.Normal(60, 2))
            .Edit((frame, seen) => seen with { Id = (100 * seen.Id) + ((frame + (7 * seen.Id)) / 90) });

        var path = FormationModel.Learn([broken], 1).Stream!.ToPolyline();

        Assert.InRange(path.Length / Walkway.Length, 0.96, 1.03);
        Assert.All(Enumerable.Range(0, 10).Select(i => Walkway.At(i * Walkway.Length / 9)), feet =>
        {
            var centre = new Complex(feet.X, feet.Y - 15);
            Assert.InRange((centre - path.At(path.Along(centre))).Magnitude, 0, 2.5);
        });
    }

    [Fact]
    public void Entering_leaving_missed_people_specks_and_lulls_raise_no_alarm()
    {
        var random = new RandomSource(1);
        var clip = Troupe.Watch(Deplaning.Normal(120, 3))
            .Edit((_, seen) => random.NextUniform() < 0.1 || seen.Id is > 20 and < 35 ? null : seen)
            .Select(s => s.Frame % 50 > 1 ? s : s.With([.. s.Objects, Troupe.Seen(999, new(300, 340))]));

        Assert.Empty(Model.Alarms(clip));
    }

    [Theory]
    [InlineData(0, 6)]
    [InlineData(0, 15)]
    [InlineData(70, 120)]
    public void One_outlier_frame_is_no_event(double x, double y) =>
        Assert.Empty(Model.Alarms(Troupe.Watch(Deplaning.Normal(30, 3)).Edit((frame, seen) =>
            frame % 20 == 0 && seen.Id == 3 + (frame / 20)
                ? Troupe.Seen(seen.Id, seen.Position() + new Complex(x, y))
                : seen)));

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void Slow_walk_away_is_found_by_ELL_before_OL_and_a_sudden_one_within_three_frames(int seed)
    {
        var (slowScript, leaver) = Deplaning.WalkAway(18, Deplaning.SlowDeparture, seed);
        var slow = Model.Alarms(Troupe.Watch(slowScript));
        var sudden = Model.Alarms(Troupe.Watch(Deplaning.WalkAway(12, Deplaning.SuddenDeparture, seed).Script));

        Assert.All(slow.Where(alarm => alarm.Frame <= slow[0].Frame + 5),
            alarm => Assert.Equal("formation.ell", alarm.Channel));
        Assert.InRange(slow[0].Frame, 85, 135);
        Assert.InRange(sudden[0].Frame, 81, 83);
        Assert.All(slow.Concat(sudden), alarm => Assert.Equal(leaver, alarm.Culprit));
        Assert.Contains("times the usual distance from the path", slow[0].Why.Reason);
    }
}
