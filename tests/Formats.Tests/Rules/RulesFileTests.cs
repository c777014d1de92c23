using System.Text;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Rules;

namespace ChangeDetection.Formats.Tests.Rules;

public class RulesFileTests
{
    private const string Example = """
        # The front of the house.
        zones:
            porch: [[0.1, 0.5], [0.4, 0.5], [0.4, 0.9], [0.1, 0.9]]   # up to the step
            # Too busy to be of interest.
            street: [[0, 0], [1, 0], [1, 0.3], [0, 0.3]]
        lines:
          gate: [[0.5, 0.3], [0.5, 0.9]]
        ignore: [street]
        alarms:
          label: [person, car]
          min_seconds: 1
        rules:
        - name: night visitor   # for the holidays
          label: person
          in: porch
          min_seconds: 2
          between: ["22:00", "06:00"]
          days: [fri-sun]
        - name: passed
          crosses: gate
          direction: left

        """;

    private static RuleSet Rules => RulesFile.Parse(Example, "rules.yaml");

    [Fact]
    public void Every_key_is_read()
    {
        var (night, passed) = (Rules.Rules[0].Condition, Rules.Rules[1].Condition);

        Assert.Equal(new Spot(0.4, 0.9), Rules.Zones[0].Points[2]);
        Assert.Equal(new Line("gate", new(0.5, 0.3), new(0.5, 0.9)), Assert.Single(Rules.Lines));
        Assert.Equal(["street"], Rules.Ignore);
        Assert.Equal(["person", "car"], Rules.Alarms!.Labels);
        Assert.Equal(("porch", 2, 22, 6), (night.In, night.MinSeconds, night.When!.From.Hour, night.When.To.Hour));
        Assert.Equal([DayOfWeek.Friday, DayOfWeek.Saturday, DayOfWeek.Sunday], night.When.Days);
        Assert.Equal(("gate", Side.Left), (passed.Crosses, passed.Direction));
    }

    [Theory]
    [InlineData("[\"22:00\", \"06:00\"]", "22:00-6:00")]
    [InlineData("[\"22:00\", \"06:00\"]", "[10 pm, “06:00”]")]
    [InlineData("[fri-sun]", "Friday, weekend")]
    [InlineData("min_seconds: 2", "Min-Seconds: 2,0")]
    [InlineData("in: porch", "in: Porch")]
    [InlineData("[[0, 0], [1, 0], [1, 0.3], [0, 0.3]]", "0,0,1,0,1,0.3,0,0.3")]
    [InlineData("  in: ", "\u00A0\u00A0in:\u00A0")]
    [InlineData("\n", "\r\n")]
    public void Other_ways_to_write_it_mean_the_same(string usual, string other)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["rules.yaml"], Example.Replace(usual, other), Encoding.Unicode);

        Assert.Equal(RulesText.Of(Rules), RulesText.Of(RulesFile.Read(folder["rules.yaml"])));
    }

    [Theory]
    [InlineData("min_seconds: 2", "seconds: 2", "line 16: unknown key 'seconds'; those allowed here are name, label")]
    [InlineData("in: porch", "in: patio", "line 15: unknown zone 'patio'; the zones are porch, street")]
    [InlineData("in: porch", "in: street", "line 15: zone 'street' is ignored")]
    [InlineData("[street]", "[road]", "line 8: unknown zone 'road'")]
    [InlineData("crosses: gate", "crosses: porch", "line 20: unknown line 'porch'")]
    [InlineData("crosses: gate", "in: porch", "line 21: 'direction' needs a line")]
    [InlineData("[0.4, 0.5]", "[256, 180]", "line 3: zone 'porch' has the point [256, 180], but points are fractions")]
    [InlineData(", [1, 0.3], [0, 0.3]]", "]", "line 5: zone 'street' needs at least three points")]
    [InlineData("[0.5, 0.9]]", "[0.5, 0.3]]", "line 7: line 'gate' needs two different points")]
    [InlineData("\"22:00\"", "\"25:00\"", "line 17: '25:00' is not a time of day")]
    [InlineData("fri-sun", "someday", "line 18: 'someday' is not a day")]
    [InlineData("name: passed", "name: Night visitor", "line 19: there is already a rule named")]
    [InlineData("  gate:", "\tgate:", "line 7: not valid YAML. Indent with spaces")]
    [InlineData("# The front of the house.", "version: 2", "line 1: it was written for a newer shapewatch")]
    public void A_wrong_file_gets_its_line_and_cause(string right, string wrong, string expected)
    {
        var error = Assert.Throws<InvalidDataException>(() => RulesFile.Parse(Example.Replace(right, wrong), "r.yaml"));

        Assert.StartsWith($"r.yaml: {expected}", error.Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("# Nothing yet.\nzones:\nrules:\n")]
    public void A_file_with_nothing_in_it_is_no_error(string text) =>
        Assert.Equal("version: 1\n", RulesText.Of(RulesFile.Parse(text, "rules.yaml")));

    [Fact]
    public void Writing_changes_only_the_entries_that_differ()
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("rules.yaml", Example);
        var changed = Rules with
        {
            Zones = [.. Rules.Zones, new Zone("no: 1", [new(0, 1), new(1, 1), new(0.5, 0.5)])],
            Rules = [Rules.Rules[0], new Rule("yes", new Condition { In = "no: 1" })],
        };

        RulesFile.Write(path, changed);

        Assert.Equal(
            Example.Replace("\nzones:", "\nversion: 1\nzones:")
                .Replace("\nlines:", "\n    \"no: 1\": [[0, 1], [1, 1], [0.5, 0.5]]\nlines:")
                .Replace("passed\n  crosses: gate\n  direction: left", "\"yes\"\n  in: \"no: 1\""),
            File.ReadAllText(path));
        Assert.Throws<InvalidDataException>(() => RulesFile.Write(path, changed with { Zones = [] }));
        Assert.Equal(RulesText.Of(changed), RulesText.Of(RulesFile.Read(path)));
    }
}
