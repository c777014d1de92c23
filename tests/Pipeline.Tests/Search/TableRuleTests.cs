using System.Globalization;

namespace ChangeDetection.Pipeline.Tests.Search;

public sealed class TableRuleTests : IDisposable
{
    private const string People = "rules:\n  - name: visitor\n    in: porch\n    label: person\n";
    private const string Night = People + "    between: ['22:00', '06:00']\n";

    private readonly Street _street = new();

    public void Dispose() => _street.Dispose();

    [Fact]
    public void A_visit_across_two_files_is_one_incident_and_a_tracks_label_is_its_rows_vote()
    {
        _street.Write("in/1.csv", 0, 30);
        _street.Write("in/2.csv", 30, 60);
        const string Rules = People + "  - name: passed\n    crosses: gate\n    label: car\n";

        var batch = _street.Detect(_street.Folder["in"], Rules, new DetectionOptions { Continuous = true });

        Assert.Equal(
            [("visitor", "person", 1), ("passed", "car", 1), ("visitor", "person", 2), ("passed", "car", 1),
                ("visitor", "person", 1)],
            batch.Incidents.Where(found => found.Rule is not null)
                .Select(found => (found.Rule, found.Label, found.Events.Count)));
        Assert.Contains(",person,visitor", File.ReadAllText(Path.Combine(_street.Results, "incidents.csv")));
    }

    [Theory]
    [InlineData("2024-03-30T20:30:00Z", 0)]
    [InlineData("2024-03-31T20:30:00Z", 1)]
    [InlineData("2024-03-30T04:30:00Z", 1)]
    [InlineData("2024-03-31T04:30:00Z", 0)]
    public void Hours_follow_summer_time(string start, int expected)
    {
        var time = DateTime.Parse(start, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal);
        var options = new DetectionOptions { StartTime = time, TimeZone = "Europe/Berlin" };

        var batch = _street.Detect(_street.Write("a.csv", 0, 15), Night, options);

        Assert.Equal(expected, batch.Incidents.Count(found => found.Rule == "visitor"));
    }

    [Theory]
    [InlineData("class", Night, "rules.yaml: line 10: it names hours or days, but the footage has no clock")]
    [InlineData("remark", People, "rules.yaml: line 9: it asks for a label, but the table has no column of labels")]
    public void Rules_that_could_never_hold_are_refused(string heading, string rules, string expected)
    {
        var batch = _street.Detect(_street.Write("a.csv", 0, 5, heading), rules);

        Assert.Contains(expected, Assert.Single(batch.Errors));
    }

    [Fact]
    public void A_run_is_redone_only_if_its_rules_have_changed()
    {
        var table = _street.Write("a.csv", 0, 15);
        _street.Detect(table);

        Assert.Equal((0, 1), (_street.Detect(table, People).Skipped, _street.Detect(table, People).Skipped));
    }

    [Fact]
    public void A_session_takes_rules_and_labelled_tracks()
    {
        using var session = Street.Model.StartSession();
        session.LoadRules(_street.Folder.Write("rules.yaml", Street.Places + People));

        var verdict = session.ProcessTracks([new TrackedObject(7, new Box(490, 250, 20, 50)) { Label = "person" }], 0);

        Assert.Equal(("visitor", "person"), (Assert.Single(verdict.Events).Rule, Assert.Single(verdict.Objects).Label));
    }

    [Fact]
    public void Ultralytics_classes_are_named_by_the_file_beside_them()
    {
        _street.Folder.Write("labels/classes.txt", "person\ndelivery van\n");
        Array.ForEach([1, 2], frame => _street.Folder.Write($"labels/gate_{frame}.txt", "1 0.5 0.5 0.1 0.1 3\n"));

        Assert.Empty(_street.Detect(_street.Folder["labels"]).Errors);

        Assert.Equal("delivery van", Assert.Single(_street.Find()).Label);
    }
}
