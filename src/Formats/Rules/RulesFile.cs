using System.Text;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Formats.Yaml;
using YamlDotNet.RepresentationModel;
using static System.FormattableString;

namespace ChangeDetection.Formats.Rules;

/// <summary>Reads and writes the file of docs/rules.md. An error names the file, the line and the cause.</summary>
internal static class RulesFile
{
    /// <summary>What a file with no version is, since people write them by hand.</summary>
    public const int FormatVersion = 1;

    // A point that was read off a picture may be this far outside it.
    private const double Overshoot = 0.02;

    private const int LongestName = 80;

    private static readonly string[] ConditionKeys =
        ["label", "in", "crosses", "direction", "min_seconds", "between", "days"];

    public static RuleSet Read(string path) => Parse(YamlText.Read(path), path);

    /// <summary>Replaces the file in one step. What is unchanged keeps its comments.</summary>
    public static void Write(string path, RuleSet rules)
    {
        var text = RulesText.Of(rules, File.Exists(path) ? YamlText.Read(path) : null);
        Parse(text, path);
        PendingFile.Write(path, file => file.Write(Encoding.UTF8.GetBytes(text)));
    }

    /// <param name="text">YAML, or JSON of the same shape.</param>
    /// <param name="file">Its name, for errors.</param>
    public static RuleSet Parse(string text, string file)
    {
        if (YamlText.Parse(text, file) is not { } node)
        {
            return RuleSet.Empty;
        }

        var root = new RuleNode(node, file, "a rules file");
        if (root.Entries("").FirstOrDefault(entry => entry.Key.Text == "version").Value is { } version
            && version.Number > FormatVersion)
        {
            throw version.Error("it was written for a newer shapewatch");
        }

        var fields = root.Fields("zones", "lines", "ignore", "alarms", "rules", "time_zone", "view", "version");
        var places = new RuleSet
        {
            Zones = Named(fields.GetValueOrDefault("zones"), "zone", ReadZone),
            Lines = Named(fields.GetValueOrDefault("lines"), "line", ReadLine),
            TimeZone = fields.GetValueOrDefault("time_zone") is { } zone ? ReadTimeZone(zone) : null,
            View = fields.GetValueOrDefault("view") is { } view ? ReadView(view) : null,
        };
        places = places with
        {
            Ignore = [.. fields.GetValueOrDefault("ignore")?.Items().Select(item => ZoneName(item, places)) ?? []],
        };
        return places with
        {
            Alarms = fields.GetValueOrDefault("alarms") is { } alarms
                ? ReadCondition(alarms, alarms.Fields(ConditionKeys), places)
                : null,
            Rules = fields.GetValueOrDefault("rules") is { } rules ? ReadRules(rules, places) : [],
        };
    }

    private static List<T> Named<T>(RuleNode? mapping, string kind, Func<string, RuleNode, T> read)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return [.. mapping?.Entries(kind).Select(entry => read(NewName(entry.Key, kind, names), entry.Value)) ?? []];
    }

    private static string NewName(RuleNode name, string kind, HashSet<string> taken) =>
        name.Text.Length > LongestName || name.Text.Any(char.IsControl)
            ? throw name.Error($"a {kind}'s name must be one line of at most {LongestName} characters")
        : taken.Add(name.Text) ? name.Text
        : throw name.Error($"there is already a {kind} named {Table.Quote(name.Text)}");

    private static Zone ReadZone(string name, RuleNode node)
    {
        var points = ReadPoints(node);
        var hasArea = points.Exists(far => far != points[0] && points.Exists(point =>
            Math.Abs(new Line(name, points[0], far).Locate(point, 1).Right) > 1e-9));
        return hasArea
            ? new Zone(name, points)
            : throw node.Error($"{node.Subject} needs at least three points that are not in one line");
    }

    private static Line ReadLine(string name, RuleNode node) => ReadPoints(node) is [var from, var to] && from != to
        ? new Line(name, from, to)
        : throw node.Error($"{node.Subject} needs two different points");

    // Frigate writes a polygon as one run of numbers.
    private static List<Spot> ReadPoints(RuleNode node)
    {
        var items = node.Items();
        var pairs = items.TrueForAll(item => item.Node is YamlScalarNode && !item.Text.Contains(','))
            ? items.Chunk(2).Select(pair => pair.ToList())
            : items.Select(item => item.Items());
        return [.. pairs.Select(ReadPoint)];

        Spot ReadPoint(List<RuleNode> pair) =>
            pair is not [var x, var y] ? throw node.Error($"{node.Subject} needs points of the form [X, Y]")
            : pair.TrueForAll(each => each.Number is >= -Overshoot and <= 1 + Overshoot) ? new Spot(x.Number, y.Number)
            : throw x.Error(Invariant($"{node.Subject} has the point [{x.Number}, {y.Number}], but points are ")
                + "fractions of the view, from 0 to 1. If these are pixels, divide them by its width and height");
    }

    private static string ReadTimeZone(RuleNode node) => Zones.Find(node.Text) is not null
        ? node.Text
        : throw node.Error($"{Table.Quote(node.Text)} is not a time zone such as Europe/Berlin or +02:00");

    private static Box ReadView(RuleNode node) => node.Items().ConvertAll(item => item.Number) switch
    {
        [> 0 and var width, > 0 and var height] => new Box(0, 0, width, height),
        [var left, var top, > 0 and var width, > 0 and var height] => new Box(left, top, width, height),
        _ => throw node.Error("'view' needs [WIDTH, HEIGHT] or [LEFT, TOP, WIDTH, HEIGHT], in the table's units"),
    };

    private static List<Rule> ReadRules(RuleNode list, RuleSet places)
    {
        var (rules, names) = (new List<Rule>(), new HashSet<string>(StringComparer.OrdinalIgnoreCase));
        foreach (var item in list.Items().Select(item => item with { Subject = "a rule" }))
        {
            var fields = item.Fields(["name", .. ConditionKeys]);
            var name = fields.GetValueOrDefault("name") ?? item.Part(Invariant($"rule {rules.Count + 1}"));
            rules.Add(new Rule(NewName(name, "rule", names), ReadCondition(item, fields, places)));
        }

        return rules;
    }

    private static Condition ReadCondition(RuleNode node, Dictionary<string, RuleNode> fields, RuleSet places)
    {
        var (zone, line) = (fields.GetValueOrDefault("in"), fields.GetValueOrDefault("crosses"));
        var (direction, least) = (fields.GetValueOrDefault("direction"), fields.GetValueOrDefault("min_seconds"));
        var (label, between) = (fields.GetValueOrDefault("label"), fields.GetValueOrDefault("between"));
        return new Condition
        {
            Labels = [.. label?.Items().Select(item => item.Text) ?? []],
            In = zone is null ? null
                : places.Ignore.Contains(ZoneName(zone, places))
                    ? throw zone.Error($"zone {Table.Quote(zone.Text)} is ignored, so nothing is ever in it")
                : ZoneName(zone, places),
            Crosses = line is null
                ? null
                : places.LineNamed(line.Text)?.Name ?? throw Unknown(line, "line", places.Lines.Select(l => l.Name)),
            Direction = direction?.Text.ToLowerInvariant() switch
            {
                null or "any" or "both" => null,
                _ when line is null => throw direction.Error("'direction' needs a line, named by 'crosses'"),
                "left" => Side.Left,
                "right" => Side.Right,
                _ => throw direction.Error("'direction' is left or right, as seen from the line's first point"),
            },
            MinSeconds = least?.Number < 0 ? throw least.Error("'min_seconds' is below 0") : least?.Number ?? 0,
            When = ScheduleText.Read(between, fields.GetValueOrDefault("days")),
            Origins = ((label ?? node).Origin, (between ?? fields.GetValueOrDefault("days") ?? node).Origin),
        };
    }

    private static string ZoneName(RuleNode node, RuleSet places) =>
        places.ZoneNamed(node.Text)?.Name ?? throw Unknown(node, "zone", places.Zones.Select(zone => zone.Name));

    private static InvalidDataException Unknown(RuleNode node, string kind, IEnumerable<string> known) => node.Error(
        $"unknown {kind} {Table.Quote(node.Text)}; "
        + (known.Any() ? $"the {kind}s are {string.Join(", ", known)}" : $"add it under '{kind}s'"));
}
