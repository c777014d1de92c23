using System.Globalization;
using ChangeDetection.Activity.Rules;

namespace ChangeDetection.Activity.Tests.Rules;

public class RuleTests
{
    private static readonly RuleSet OnPorch = Yard.With(new Condition { In = "porch" });
    private static readonly RuleSet AtGate = Yard.With(new Condition { Crosses = "gate" });
    private static readonly Walker Passer = new(1, 0, 10, time => 100 * time);

    [Fact]
    public void A_visit_fires_once_it_has_lasted_and_is_dated_from_its_start()
    {
        var found = Assert.Single(new Yard().Watch(Yard.With(new Condition { In = "porch", MinSeconds = 1 }), Passer));

        Assert.Equal(("rule", "mine", 1), (found.Kind, found.Rule, found.PeakScore));
        Assert.Equal((4, 5, 6.1), (found.EstimatedOnset, found.Start, found.End));
        Assert.Equal("mine: something in porch for 1 s", found.Reason);
        Assert.Empty(found.Detectors);
        Assert.Empty(new Yard().Watch(Yard.With(new Condition { In = "porch", MinSeconds = 3 }), Passer));
    }

    [Fact]
    public void Someone_who_hovers_on_an_edge_is_one_visit_and_one_who_goes_away_and_returns_is_two()
    {
        Assert.Single(new Yard().Watch(OnPorch, new Walker(1, 0, 50, time => 400 + (12 * Math.Sin(time / 2)))));
        var returns = new Yard().Watch(OnPorch, new Walker(1, 0, 18, time => 400 + (90 * Math.Sin(time / 2))));
        Assert.Equal([1, 2], returns.Select(found => found.Incident));
    }

    [Fact]
    public void Visitors_together_or_in_turn_are_an_incident_each()
    {
        Walker[] visitors = [Passer, Passer with { Id = 2, Y = 400 }, new(3, 6, 9, time => 100 * (time - 2))];

        Assert.Equal([1, 2, 3], new Yard().Watch(OnPorch, visitors).Select(found => found.Incident));
    }

    [Fact]
    public void A_parked_car_fires_once_though_it_fades_into_the_background_and_leaves_under_another_identity()
    {
        var arrives = new Walker(1, 0, 120, time => Math.Min(500, 100 * time)) { IsFilmed = true };
        var leaves = new Walker(2, 400, 404, time => 503 + (100 * (time - 400))) { IsFilmed = true };
        var next = new Walker(3, 410, 420, time => 100 * (time - 410)) { IsFilmed = true };

        var events = new Yard().Watch(OnPorch, arrives, leaves, next);

        Assert.Equal([(4, 1), (414, 2)], events.Select(found => (found.Start, found.Incident)));
        Assert.InRange(events[0].End, 60, 70);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 2)]
    public void A_change_of_identity_is_a_slip_in_video_and_is_trusted_in_a_table(bool isFilmed, int incidents)
    {
        var before = new Walker(1, 0, 10, time => 450 + time) { IsFilmed = isFilmed };

        var events = new Yard().Watch(OnPorch, before, before with { Id = 2, From = 10.5, To = 20 });

        Assert.Equal(incidents, events.DistinctBy(found => found.Incident).Count());
    }

    [Theory]
    [InlineData(1, 300, "Left", 1)]
    [InlineData(1, 300, "Right", 0)]
    [InlineData(-1, 300, "Right", 1)]
    [InlineData(1, 450, "Left", 0)]
    public void A_crossing_has_a_side_and_must_be_between_the_lines_ends(int way, double y, string side, int expected)
    {
        var rules = Yard.With(new Condition { Crosses = "gate", Direction = Enum.Parse<Side>(side) });

        var events = new Yard().Watch(rules, new Walker(1, 0, 4, time => 500 + (way * 100 * (time - 2))) { Y = y });

        Assert.Equal(Enumerable.Repeat(2.0, expected), events.Select(found => found.EstimatedOnset));
    }

    [Fact]
    public void Swaying_on_a_line_is_no_crossing_and_each_real_one_is_an_incident()
    {
        Assert.Empty(new Yard().Watch(AtGate, new Walker(1, 0, 20, time => 500 - (6 * Math.Cos(time)))));
        var events = new Yard().Watch(AtGate, new Walker(1, 0, 9, time => 500 - (60 * Math.Cos(time))));
        Assert.Equal([1, 2, 3], events.Select(found => found.Incident));
    }

    [Fact]
    public void A_rule_waits_for_a_label_that_comes_late()
    {
        var rules = Yard.With(new Condition { Crosses = "gate", Labels = ["Person"] });
        var person = Passer with { Label = time => time >= 6 ? "person" : null };

        var found = Assert.Single(new Yard().Watch(rules, person, Passer with { Id = 2, Label = _ => "cat" }));

        Assert.Equal(("person", 6, 5), (found.Label, found.Start, found.EstimatedOnset));
    }

    [Theory]
    [InlineData("2024-03-08T21:59:00", 0)]
    [InlineData("2024-03-08T21:59:55", 1)]
    [InlineData("2024-03-09T05:59:00", 1)]
    [InlineData("2024-03-09T06:00:00", 0)]
    [InlineData("2024-03-08T03:00:00", 0)]
    [InlineData("2024-03-09T23:00:00", 0)]
    public void Friday_night_runs_on_into_Saturday_morning(string start, int expected)
    {
        var night = new Schedule(new TimeOnly(22, 0), new TimeOnly(6, 0), [DayOfWeek.Friday]);
        var yard = new Yard { Start = DateTime.Parse(start, CultureInfo.InvariantCulture) };

        Assert.Equal(expected, yard.Watch(Yard.With(new Condition { In = "porch", When = night }), Passer).Count);
    }

    [Fact]
    public void A_change_of_rules_does_not_fire_again_for_a_visit_under_way()
    {
        var more = OnPorch with { Rules = [.. OnPorch.Rules, new Rule("new", new Condition { In = "porch" })] };
        var yard = new Yard { Before = (judge, time) => judge.Rules = time == 5 ? more : judge.Rules };

        var events = yard.Watch(OnPorch, Passer);

        Assert.Equal([("mine", 4, 6.1), ("new", 5, 6.1)], events.Select(found => (found.Rule, found.Start, found.End)));
    }

    [Fact]
    public void Narrowed_alarms_keep_a_weaker_object_that_a_stronger_one_would_hide()
    {
        var (person, cat) = (Passer with { Id = 5, Label = _ => "person" }, Passer with { Id = 9, Label = _ => "cat" });
        var rules = Yard.Places with { Alarms = new Condition { Labels = ["person"], MinSeconds = 2 } };

        var found = Assert.Single(new Yard { Threshold = 1 }.Watch(rules, person, cat with { Y = 100 }));

        Assert.Equal(("person", 5, 2), (found.Label, found.PeakScore, found.Start));
    }

    [Fact]
    public void An_ignored_zone_silences_alarms_and_rules_but_its_tracks_are_kept()
    {
        var yard = new Yard { Threshold = 1 };

        var events = yard.Watch(AtGate with { Ignore = ["porch"] }, Passer);

        Assert.Equal([("size", 0, 3.9), ("size", 6, 10)], events.Select(found => (found.Kind, found.Start, found.End)));
        Assert.Equal((0, 10), (Assert.Single(yard.Pieces).Start, yard.Pieces[0].End));
    }

    [Theory]
    [InlineData("porch", null)]
    [InlineData(null, "gate")]
    public void A_stored_track_gives_the_visits_that_the_live_one_did(string? zone, string? line)
    {
        var (rules, yard) = (Yard.With(new Condition { In = zone, Crosses = line }), new Yard());
        var events = yard.Watch(rules, new Walker(1, 0, 150, time => 450 + (170 * Math.Sin(time / 4))));
        var track = yard.Pieces.Aggregate((first, next) => first.Then(next));

        var visits = new VisitFinder(rules.Rules[0].Condition, rules, aspect: 2).Walk(track.Path, null, _ => null);

        Assert.Equal(3, yard.Pieces.Count);
        Assert.InRange(track.Path.Count, 20, 300);
        Assert.InRange(visits.Count, 10, 20);
        Assert.Equal(events.Select(found => found.EstimatedOnset), visits.Select(visit => visit.Start), AreClose);

        static bool AreClose(double live, double stored) => Math.Abs(live - stored) <= 0.25;
    }
}
