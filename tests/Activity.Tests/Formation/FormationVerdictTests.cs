using System.Collections;
using System.Numerics;
using System.Text.RegularExpressions;
using ChangeDetection.Activity.Formation;
using ChangeDetection.Detection;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Scenarios.Rendering.Airport;

namespace ChangeDetection.Activity.Tests.Formation;

public class FormationVerdictTests
{
    [Fact]
    public void A_fixed_group_and_a_file_of_passengers_are_formations()
    {
        Expect(true, "6 objects keep their places", Troupe.Group(30, 1));
        Expect(true, "follow one path in file", Troupe.Watch(Deplaning.Normal(60, 1)));
    }

    [Theory]
    [InlineData(16)]
    [InlineData(300)]
    public void A_milling_crowd_is_not(int seconds)
    {
        var random = new RandomSource(1);
        var paces = Enumerable.Range(0, 48).Select(_ => random.NextUniform()).ToArray();
        double Roam(int i, double time) => 100 * Math.Sin(((0.05 + (0.2 * paces[i])) * time) + (7 * paces[i + 24]));

        Expect(false, "do not keep their places", Troupe.Clip(10 * seconds, 10, random, time =>
            Enumerable.Range(0, 12).Select(i => (i, new Complex(Roam(i, time), Roam(i + 12, time))))));
    }

    [Theory]
    [InlineData(150, 1, "no one path")]
    [InlineData(10, -1, "both ways")]
    [InlineData(10, 1, "their own pace")]
    public void Independent_walkers_are_not(double width, int oddDirection, string reason)
    {
        var random = new RandomSource(1);
        var walkers = Enumerable.Range(0, 60)
            .Select(id => (Id: id, Speed: 15 + (15 * random.NextUniform()), Y: width * random.NextUniform()))
            .ToArray();

        Expect(false, reason, Troupe.Clip(900, 10, random, time => walkers
            .Select(w => (w.Id, X: (w.Speed * (time + 20 - (2 * w.Id))) - 200, w.Y))
            .Select(w => (w.Id, At: new Complex(w.Id % 2 == 0 ? w.X : oddDirection * w.X, w.Y)))
            .Where(placed => Math.Abs(placed.At.Real) < 200)));
    }

    [Fact]
    public void Of_hours_of_footage_only_minutes_are_read()
    {
        var clip = new LoopedClip(Troupe.Group(150, 1), frames: 1_000_000);

        Assert.True(FormationVerdict.Of([clip]).IsStable);
        Assert.InRange(clip.Reads, 1, 10_000);
    }

    [Fact]
    public void Two_objects_or_none_are_not()
    {
        Expect(false, "usually 2", Troupe.Group(10, 1).Edit((_, seen) => seen.Id > 2 ? null : seen));
        Expect(false, "usually 0", []);
    }

    [Fact]
    public void Landmarks_on_a_body_that_bends_turns_and_roams_are_a_formation()
    {
        static Complex Landmark(int i, double time)
        {
            var (along, aside, curvature) = (15 * ((i / 2) - 2.0), i % 2 * 12, 0.018 * Math.Sin(1.3 * time) + 1e-9);
            var bent = ((1 / curvature) - aside) * Complex.FromPolarCoordinates(1, along * curvature) - (1 / curvature);
            return (bent + 200) * Complex.FromPolarCoordinates(1, 3 * Math.Sin(0.2 * time));
        }

        Expect(true, "10 objects keep", Troupe.Clip(600, 10, new RandomSource(1), time =>
            Enumerable.Range(0, 10).Select(i => (i, Landmark(i, time)))));
    }

    // In the mouse's table the corners of the maze stay put, but the body's points leap about the picture.
    [Theory]
    [InlineData("tracks/deeplabcut-mouse.csv", "^c?[tblr]{2}$", true)]
    [InlineData("tracks/deeplabcut-mouse.csv", "", false)]
    [InlineData("pets2009/s2l1-gt.txt", "", false)]
    [InlineData("tracks/tud-stadtmitte-gt.txt", "", false)]
    public void Real_tracks_are_judged_rightly_and_can_be_learned_either_way(string file, string names, bool isStable)
    {
        var table = TrackTable.Open(Repository.PublicData(file), new TrackTableOptions());
        var clip = table.Snapshots().ToArray()
            .Edit((_, seen) => Regex.IsMatch(table.NameOf(seen.Id) ?? "", names) ? seen : null);

        Expect(isStable, "", clip);
        var alarms = FormationModel.Learn([clip], 1).Alarms(clip);
        Assert.InRange(alarms.DistinctBy(alarm => alarm.Frame).Count(), 0, clip.Length / 4);
    }

    private static void Expect(bool isStable, string reason, Snapshot[] clip)
    {
        var verdict = FormationVerdict.Of([clip]);
        Assert.True(verdict.IsStable == isStable, verdict.Reason);
        Assert.Contains(reason, verdict.Reason);
    }

    private sealed class LoopedClip(Snapshot[] loop, int frames) : IReadOnlyList<Snapshot>
    {
        public int Reads { get; private set; }

        public int Count => frames;

        public Snapshot this[int index]
        {
            get
            {
                Reads++;
                return loop[index % loop.Length] with { Frame = index, Time = index / 10.0 };
            }
        }

        public IEnumerator<Snapshot> GetEnumerator() => Enumerable.Range(0, Count).Select(i => this[i]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
