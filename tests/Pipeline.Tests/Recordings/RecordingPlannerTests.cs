using System.Globalization;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Vision.Objects;

namespace ChangeDetection.Pipeline.Tests.Recordings;

/// <summary>The files do not exist: the survey is told what their headers would say.</summary>
public class RecordingPlannerTests
{
    private static readonly DateTime Noon = new(2024, 3, 9, 12, 0, 0);

    [Fact]
    public void Small_gaps_and_overlaps_keep_a_recording_whole_and_a_long_gap_ends_it()
    {
        var recordings = Plan([.. new[] { 0, 10, 22, 30, 50, 600 }.Select(second => Name(Noon.AddSeconds(second)))]);

        Assert.Equal([5, 1], recordings.Select(recording => recording.Segments.Count));
        Assert.Equal([0, 0, 2, -2, 10], recordings[0].Segments.Select(file => file.Gap));
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 3)]
    public void The_user_overrides_the_guess(bool continuous, int expected)
    {
        string[] names = [Name(Noon), Name(Noon.AddSeconds(10)), Name(Noon.AddHours(5))];

        Assert.Equal(expected, Plan(names, new DetectionOptions { Continuous = continuous }).Count);
    }

    [Fact]
    public void Two_cameras_that_film_at_once_are_two_recordings_even_when_told_to_be_continuous()
    {
        string[] names =
            [.. new[] { 0, 10 }.SelectMany(second =>
                new[] { "a", "b" }.Select(id => Name(Noon.AddSeconds(second), id)))];

        Assert.Equal([2, 2], Plan(names, new DetectionOptions { Continuous = true }).Select(one => one.Segments.Count));
    }

    [Theory]
    [InlineData("2024-10-26T23:50:00Z", 7, "Europe/Berlin")]
    [InlineData("2024-10-26T23:50:00Z", 61, null)]
    [InlineData("2024-10-27T00:59:00Z", 7, "Europe/Berlin")]
    [InlineData("2024-03-31T00:50:00Z", 10, "Europe/Berlin")]
    [InlineData("2024-03-31T00:50:00Z", 61, null)]
    public void A_change_to_or_from_summer_time_neither_reorders_nor_loses_files(string from, int length, string? zone)
    {
        var start = DateTime.Parse(from, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal);
        var instants = Enumerable.Range(0, 8400 / length).Select(i => start.AddSeconds(i * length)).ToList();
        string[] names = [.. instants.Select(time => Name(ClockText.OnTheWall(time, Zones.Find("Europe/Berlin"))))];

        var files = Assert.Single(Plan([.. names.Order()], new DetectionOptions { TimeZone = zone }, length)).Segments;

        Assert.Equal(names, files.Select(file => file.Source));
        Assert.All(files, file => Assert.Equal(0, file.Gap));
        Assert.True(zone is null || instants.SequenceEqual(files.Select(file => file.Start!.Value)));
    }

    [Fact]
    public void Files_that_differ_only_in_their_summer_time_mark_keep_their_order()
    {
        var start = new DateTime(2024, 10, 26, 23, 50, 0, DateTimeKind.Utc);
        var zone = Zones.Find("Europe/Berlin")!;
        string[] names =
        [
            .. Enumerable.Range(0, 28).Select(i => start.AddMinutes(5 * i)).Select(time =>
                $"/x/RecM02_{(zone.IsDaylightSavingTime(time) ? "DST" : "")}"
                + $"{ClockText.OnTheWall(time, zone):yyyyMMdd_HHmmss}.mp4"),
        ];

        var files = Assert.Single(Plan([.. names.Order()], new DetectionOptions { TimeZone = zone.Id }, 300)).Segments;

        Assert.Equal(names, files.Select(file => file.Source));
        Assert.Equal(start.AddMinutes(135), files[^1].Start);
    }

    [Fact]
    public void A_lone_file_in_the_repeated_hour_keeps_its_own_time_with_no_zone()
    {
        var options = new DetectionOptions { TimeZone = "Europe/Berlin" };

        var file = Plan([Name(new DateTime(2024, 10, 27, 2, 30, 0))], options)[0].Segments[0];

        Assert.Equal("2024-10-27T02:30:00", ClockText.Iso(file.Start));
        Assert.Contains("repeats that hour", file.Clock);
    }

    [Fact]
    public void A_days_stretches_stay_where_they_are_when_files_arrive_or_are_deleted()
    {
        string[] day = [.. Enumerable.Range(0, 8640).Select(i => Name(Noon.AddSeconds(3 + (10 * i))))];

        var whole = Assert.Single(Plan(day)).Stretches().ToList();

        Assert.Equal(day, whole.SelectMany(stretch => stretch.Own).Select(file => file.Source));
        Assert.Equal(50, whole.Count);
        Assert.All(whole.Skip(1), stretch => Assert.Equal(33, stretch.LeadIn.Count));
        Assert.Subset(Starts(day), Starts(day[..1234]));
        Assert.InRange(Starts(day[1234..]).Except(Starts(day)).Count(), 1, 4);

        static HashSet<string> Starts(string[] names) =>
            [.. Plan(names)[0].Stretches().Select(stretch => stretch.Own[0].Source)];
    }

    [Fact]
    public void Of_a_long_file_only_the_end_is_a_lead_in()
    {
        var second = Plan([Name(Noon), Name(Noon.AddHours(1))], length: 3600)[0].Stretches().Last();

        Assert.Equal(3600 - RecordingSettings.Default.LeadIn, Assert.Single(second.LeadIn).From);
    }

    [Fact]
    public void The_lead_in_outlasts_a_resting_object_and_a_dip()
    {
        var leadIn = RecordingSettings.Default.LeadIn;

        Assert.True(leadIn > new ObjectSettings().RestingLife && leadIn > IncidentSettings.Default.LongestGap);
    }

    private static string Name(DateTime time, string camera = "gate") => $"/x/{camera}_{time:yyyyMMdd_HHmmss}.mp4";

    private static IReadOnlyList<Recording> Plan(string[] paths, DetectionOptions? options = null, double length = 10)
    {
        options ??= new DetectionOptions();
        var survey = new Survey(options, null, CancellationToken.None);
        foreach (var path in paths)
        {
            survey.Facts[path] = new FileFacts { Length = length, Width = 320, Height = 240 };
        }

        // Where the zone is not known, the picture confirms that an hour's jump is only the clock's.
        foreach (var pair in paths.Length < 200 ? paths.SelectMany(_ => paths, (a, b) => (a, b)) : [])
        {
            survey.Joins[pair] = true;
        }

        return new RecordingPlanner(options, survey).Plan([.. paths.Select(Input.At)]);
    }
}
