using ChangeDetection.Activity.Alarms;

namespace ChangeDetection.Activity.Tests.Alarms;

public class IncidentTrackerTests
{
    [Fact]
    public void One_objects_alarms_are_one_incident_across_dips_and_a_change_of_id()
    {
        var events = Watch(new(1, 0, 2, Speed: 60), new(2, 4, 6, Speed: 60), new(2, 7, 8, Speed: 60));

        Assert.Equal([1, 1, 1], events.Select(found => found.Incident));
    }

    [Fact]
    public void A_second_runner_on_the_same_way_is_another_incident()
    {
        var events = Watch(new(1, 0, 4, Speed: 60), new(2, 6, 10, X: -360, Speed: 60));

        Assert.Equal([1, 2], events.Select(found => found.Incident));
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 1)]
    public void Someone_who_comes_where_another_left_the_view_is_another_incident(bool isAtEdge, int second)
    {
        var events = Watch(new(1, 0, 10) { IsAtEdge = isAtEdge }, new(2, 13, 20) { IsAtEdge = isAtEdge });

        Assert.Equal([1, second], events.Select(found => found.Incident));
    }

    [Fact]
    public void Visitors_who_each_fill_the_view_as_a_crowd_would_are_an_incident_each()
    {
        Alarm Visitor(int i) => new(i, 8 * i, (8 * i) + 5, Kind: EventKind.Crowd) { IsAtEdge = true };

        var events = Watch([.. Enumerable.Range(1, 6).Select(Visitor)]);

        Assert.Equal([1, 2, 3, 4, 5, 6], events.Select(found => found.Incident));
    }

    [Fact]
    public void Two_unrelated_occurrences_at_one_time_stay_two()
    {
        var events = Watch(new(1, 0, 8, Speed: 60), new(2, 0, 5, Y: 200, Kind: EventKind.Stopped));

        Assert.Equal(
            [(1, "too-fast", 0, 8), (2, "stopped", 1, 5)],
            events.Select(found => (found.Incident, found.Kind, found.Start, found.End)));
    }

    [Fact]
    public void Two_models_that_blame_one_figure_under_different_ids_make_one_event()
    {
        var events = Watch(new(1, 0, 8), new(1_000_001, 2, 9, X: 4, Kind: EventKind.Posture));

        Assert.Equal((0, 9), (Assert.Single(events).Start, events[0].End));
    }

    [Fact]
    public void A_slip_elsewhere_neither_splits_an_event_nor_names_it()
    {
        var events = Watch(new(1, 0, 8, Kind: EventKind.Stopped), new(2, 3, 3.4, X: 300, Score: 9));

        Assert.Equal(("stopped", 9), (Assert.Single(events).Kind, events[0].PeakScore));
    }

    [Fact]
    public void A_rush_is_one_incident_across_long_dips_even_when_a_slip_begins_an_event()
    {
        Alarm Rush(double from, double to) => new(5, from, to, Kind: EventKind.Burst, Onset: 0);

        var events = Watch(Rush(10, 20), Rush(150, 160), new(9, 199.8, 200, X: 300), Rush(200, 210), new(8, 230, 233));

        Assert.Equal([1, 1, 1], events.Take(3).Select(found => found.Incident));
        Assert.NotEqual(1, events[3].Incident);
    }

    [Fact]
    public void Those_who_run_as_a_crowd_scatters_belong_to_it()
    {
        var events = Watch(new(1, 0, 2), new(2, 3, 6, X: 200, Kind: EventKind.Crowd), new(3, 5, 9, Y: 200));

        Assert.Equal([1, 1], events.Select(found => found.Incident));
    }

    [Fact]
    public void Weather_that_keeps_an_alarm_on_makes_only_a_few_incidents()
    {
        var events = Watch([.. Enumerable.Range(0, 50).Select(i => new Alarm(i, i, i + 3, X: 100 * i))]);

        Assert.Equal(1 + IncidentSettings.Default.MostBeside, events.DistinctBy(found => found.Incident).Count());
    }

    private static IReadOnlyList<AbnormalEvent> Watch(params Alarm[] alarms)
    {
        var (tracker, collector) = (new IncidentTracker(IncidentSettings.Default), new EventCollector());
        for (var frame = 0; frame <= 10 * alarms.Max(alarm => alarm.To); frame++)
        {
            var time = frame / 10.0;
            Cause[] causes =
            [
                .. alarms.Where(alarm => time >= alarm.From && time <= alarm.To).Select(alarm => alarm.At(time))
                    .OrderByDescending(cause => cause.Rank),
            ];
            var snapshot = new Snapshot(frame, time, [.. causes.SelectMany(cause => cause.Why.Objects)]);
            collector.Add(new FrameResult(snapshot, [0, 0, 0, 0], causes.FirstOrDefault()?.Why)
            {
                Events = tracker.Update(snapshot, causes),
            });
        }

        return collector.Events;
    }

    /// <summary>An object 10 by 30 in alarm between two times. At time 0 it is, or would be, at X and Y.</summary>
    private sealed record Alarm(
        int Id,
        double From,
        double To,
        double X = 0,
        double Y = 0,
        double Speed = 0,
        EventKind Kind = EventKind.TooFast,
        double Score = 2,
        double? Onset = null)
    {
        public bool IsAtEdge { get; init; }

        public Cause At(double time)
        {
            var seen = new SeenObject(Id, X + (Speed * time), Y, Box.Around(X + (Speed * time), Y, 10, 30))
            {
                Measures = default(Measures) with { IsAtEdge = IsAtEdge },
            };
            return new Cause(new Explanation(Kind, Kind.Name(), [seen], Onset ?? From), Detector.Ell, Score);
        }
    }
}
