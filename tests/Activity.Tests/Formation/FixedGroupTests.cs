using System.Numerics;
using System.Text.Json;
using ChangeDetection.Activity.Formation;
using ChangeDetection.Detection;

namespace ChangeDetection.Activity.Tests.Formation;

public class FixedGroupTests
{
    private static readonly FormationModel Model =
        FormationModel.Learn([Troupe.Group(60, 1), Renumber(Troupe.Group(60, 2)), Troupe.Group(60, 3)], 1);

    private static readonly Snapshot[] Normal = Troupe.Group(30, 4);

    [Fact]
    public void Clips_with_different_identities_teach_one_tight_group()
    {
        Assert.NotNull(Model.Group);
        Assert.Single(Model.Phases);
        Assert.Empty(Model.Alarms(Normal));
        Assert.Contains("A fixed group of 6 members", Model.Describe()[0]);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(30)]
    public void Another_frame_rate_raises_no_alarm(double frameRate) =>
        Assert.Empty(Model.Alarms(Troupe.Group(30, 5, frameRate: frameRate)));

    [Fact]
    public void Slow_walk_away_is_found_by_ELL_with_its_walker_and_onset_whatever_the_identities()
    {
        var alarms = Model.Alarms(Renumber(Normal.Move(4, frame => new Complex(0, 0.5) * Math.Max(0, frame - 100))));

        Assert.Equal(("formation.ell", NewId(4)), (alarms[0].Channel, alarms[0].Culprit));
        Assert.InRange(alarms[0].Frame, 105, 160);
        Assert.InRange(alarms[0].Why.Onset, 9.5, (alarms[0].Frame / 10.0) - 0.5);
        Assert.Contains("times the usual distance from its place", alarms[0].Why.Reason);
    }

    [Fact]
    public void Two_sudden_departures_are_each_found_within_three_frames_and_dated()
    {
        var alarms = Model.Alarms(Normal
            .Move(2, frame => frame is >= 50 and < 60 ? 12 * (frame - 49) : 0)
            .Move(5, frame => new Complex(0, -12) * Math.Max(0, frame - 199)));

        var second = alarms.First(alarm => alarm.Frame > 70);
        Assert.Equal((51, "formation.ol", 2, 5.0),
            (alarms[0].Frame, alarms[0].Channel, alarms[0].Culprit, alarms[0].Why.Onset));
        Assert.Equal((201, 5, 20.0), (second.Frame, second.Culprit, second.Why.Onset));
    }

    [Theory]
    [InlineData(0, 12)]
    [InlineData(1, 30)]
    [InlineData(100, 6)]
    [InlineData(100, 10)]
    [InlineData(100, 3000)]
    public void One_outlier_frame_is_no_event(int at, double size) =>
        Assert.Empty(Model.Alarms(Normal.Move(3, frame => frame == at ? size : 0)));

    [Fact]
    public void OL_rises_smoothly_with_the_size_of_a_lasting_jump()
    {
        double Peak(double jump)
        {
            var scorer = Model.Start(1);
            var values = new double[Model.Channels.Count];
            return Normal[..60].Move(3, frame => frame >= 50 ? jump : 0).Max(snapshot =>
            {
                scorer.Score(snapshot, values);
                return values[FormationChannels.Ol];
            });
        }

        var peaks = Enumerable.Range(0, 120).Select(tenths => Peak(tenths / 10.0)).ToArray();

        Assert.True(peaks[^1] > 16, $"{peaks[^1]}");
        Assert.InRange(peaks.Zip(peaks[1..], (smaller, larger) => larger - smaller).Max(), 0, 5);
    }

    [Fact]
    public void Missed_members_new_identities_strangers_and_empty_frames_raise_no_alarm()
    {
        var random = new RandomSource(1);
        var clip = Normal
            .Edit((frame, seen) => random.NextUniform() < 0.15 || frame is > 200 and < 240 ? null : seen)
            .Edit((frame, seen) => seen with { Id = seen.Id + (10 * ((frame + (13 * seen.Id)) / 70)) })
            .Select(s => s.Frame is < 20 or > 190 ? s
                : s.With([.. s.Objects, Troupe.Seen(999, new(200, 150))]))
            .ToArray();

        Assert.Empty(Model.Alarms(clip));
        Assert.NotEmpty(Model.Alarms(clip.Move(41, frame => frame > 290 ? 40 : 0)));
    }

    [Fact]
    public void A_member_who_bolts_and_is_found_under_a_new_identity_raises_an_alarm()
    {
        var clip = Normal.Move(1, frame => Math.Clamp(25 * (frame - 99), 0, 125))
            .Edit((frame, seen) => seen.Id != 1 || frame < 100 ? seen : frame < 102 ? null : seen with { Id = 50 });

        var first = Model.Alarms(clip)[0];

        Assert.Equal((103, 50), (first.Frame, first.Culprit));
    }

    [Fact]
    public void Two_members_that_merge_and_part_with_exchanged_identities_raise_no_alarm()
    {
        Snapshot Merge(Snapshot snapshot)
        {
            var middle = (snapshot.Objects[0].Position() + snapshot.Objects[1].Position()) / 2;
            var blob = Troupe.Seen(1, middle) with { Box = Box.Around(middle.Real, middle.Imaginary, 56, 64) };
            return snapshot.With([blob, .. snapshot.Objects.Skip(2)]);
        }

        var exchanged = Normal
            .Edit((frame, seen) => frame >= 120 && seen.Id <= 2 ? seen with { Id = 3 - seen.Id } : seen);

        Assert.Empty(Model.Alarms(exchanged.Select(s => s.Frame is >= 100 and < 120 ? Merge(s) : s)));
    }

    [Fact]
    public void A_group_that_comes_into_view_one_by_one_raises_no_alarm() =>
        Assert.Empty(Model.Alarms(Renumber(Normal.Edit((frame, seen) => frame >= 10 * seen.Id ? seen : null))));

    [Fact]
    public void A_stranger_taken_for_an_absent_member_gives_way_when_the_member_comes()
    {
        var clip = Renumber(Normal.Edit((frame, seen) => frame >= 30 || seen.Id != 6 ? seen : null))
            .Select(s => s.With([.. s.Objects, Troupe.Seen(99, new(90 + (20 * s.Time), 80))]));

        Assert.DoesNotContain(Model.Alarms(clip), alarm => alarm.Frame >= 30);
    }

    [Theory]
    [InlineData(0.02, 0, "formation.size", "times its usual size")]
    [InlineData(0, 0.03, "formation.heading", "degrees from its usual heading")]
    public void A_group_that_scatters_evenly_or_turns_is_found(
        double growth, double turn, string channel, string reason)
    {
        var clip = Troupe.Group(20, 6, (member, time) =>
            Troupe.Wedge[member] * Complex.Exp(new Complex(growth, turn) * time));

        var first = Model.Alarms(clip)[0];

        Assert.Equal((channel, 6), (first.Channel, first.Why.Objects.Count));
        Assert.Contains(reason, first.Why.Reason);
    }

    [Fact]
    public void A_group_that_normally_turns_may_go_on_turning_but_gEstat_finds_it_stopping()
    {
        static Snapshot[] Turning(int seed, double start, double stop) => Troupe.Group(40, seed, (member, time) =>
            Troupe.Wedge[member] * Complex.FromPolarCoordinates(1, start + (0.1 * Math.Min(time, stop))));
        var model = FormationModel.Learn([Turning(1, 0, 99)], 1);

        var first = model.Alarms(Turning(2, 3, 20))[0];

        Assert.Equal("formation.heading", first.Channel);
        Assert.InRange(first.Frame, 201, 240);
        Assert.Contains("usual turn of 5.", first.Why.Reason);
    }

    [Fact]
    public void A_formation_with_phases_is_abnormal_only_when_far_from_all_of_them()
    {
        Complex[][] figures = [Troupe.Wedge, Troupe.Row, Troupe.Ring];
        Complex Routine(int member, double time)
        {
            var (from, to) = (figures[(int)(time / 20) % 3][member], figures[((int)(time / 20) + 1) % 3][member]);
            return from + ((to - from) * Math.Max(0, (time % 20) - 17) / 3);
        }

        Snapshot[][] training = [Troupe.Group(180, 1, Routine)];
        var model = FormationModel.Learn(training, 1);
        var blend = Troupe.Group(10, 3, (member, _) =>
            figures.Aggregate(Complex.Zero, (sum, f) => sum + f[member]) / 3);

        Assert.Equal(3, model.Phases.Length);
        Assert.True(FormationVerdict.Of(training).IsStable);
        Assert.All(figures, figure =>
            Assert.Empty(model.Alarms(Renumber(Troupe.Group(15, 2, (member, _) => figure[member])))));
        Assert.Contains(model.Alarms(blend), alarm => alarm.Channel == "formation.ell");
    }

    [Fact]
    public void The_outline_shows_the_stray_member_away_from_its_normal_place()
    {
        var scorer = (FormationScorer)Model.Start(1);
        var clip = Normal[..40].Move(4, frame => frame);
        Assert.Null(scorer.Outline());
        Array.ForEach(clip, snapshot => scorer.Score(snapshot, new double[Model.Channels.Count]));

        var outline = scorer.Outline()!;

        var gaps = outline.Current.Zip(outline.Normal, (a, b) => double.Hypot(a.X - b.X, a.Y - b.Y)).ToArray();
        Assert.Equal(clip[^1].Objects.Select(seen => (seen.X, seen.Y)), outline.Current);
        Assert.InRange(gaps[3], 32, 46);
        Assert.Equal(5, gaps.Count(gap => gap < 7));
        Assert.Equal(5, outline.Links.Count);
    }

    [Fact]
    public void The_model_survives_JSON_and_damage_is_named()
    {
        var json = JsonSerializer.Serialize(Model, JsonSerializerOptions.Web);
        var loaded = JsonSerializer.Deserialize<FormationModel>(json, JsonSerializerOptions.Web)!;
        var clip = Normal.Move(1, frame => frame);
        static string Refusal(FormationModel model) => Assert.Throws<InvalidDataException>(model.Validate).Message;

        loaded.Validate();

        Assert.Equal(Model.Alarms(clip).Select(alarm => alarm.Value), loaded.Alarms(clip).Select(alarm => alarm.Value));
        Assert.Contains("'phases'", Refusal(loaded with { Phases = [] }));
        Assert.Contains("A mode needs", Refusal(loaded with { Phases = [loaded.Phases[0] with { Mean = [1] }] }));
        Assert.Contains("'group'", Refusal(loaded with { Group = new GroupLayout([1], []) }));
        Assert.Contains("'stream'", Refusal(loaded with { Group = null, Stream = new StreamLayout([0, 0], 6, 1) }));
    }

    [Fact]
    public void Too_few_objects_or_objects_in_one_place_say_what_is_lacking()
    {
        static string Refusal(Snapshot[] clip) =>
            Assert.Throws<InvalidDataException>(() => FormationModel.Learn([clip], 1)).Message;

        Assert.Contains("has 0 such frames", Refusal(Normal.Edit((_, seen) => seen.Id > 2 ? null : seen)));
        Assert.Contains("has 7 such frames", Refusal(Normal[..7]));
        Assert.Contains("one place", Refusal(Normal.Edit((_, seen) => Troupe.Seen(seen.Id, 5))));
    }

    // The same numbers as in training, given to other members, as a tracker would.
    private static int NewId(int id) => id * 3 % 7;

    private static Snapshot[] Renumber(Snapshot[] clip) => clip.Edit((_, seen) => seen with { Id = NewId(seen.Id) });
}
