using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Yaml;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace ChangeDetection.Formats.Rules;

/// <summary>Puts rules into words, as a person would have written them.</summary>
internal static partial class RulesText
{
    private static readonly JsonSerializerOptions Quoting =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>In the file's own shape.</summary>
    public static JsonObject ToJson(RuleSet rules) => Present(
        ("version", RulesFile.FormatVersion),
        ("time_zone", rules.TimeZone),
        ("view", rules.View is { } view ? new JsonArray(view.X, view.Y, view.Width, view.Height) : null),
        ("zones", Present([.. rules.Zones.Select(zone => (zone.Name, Points(zone.Points)))])),
        ("lines", Present([.. rules.Lines.Select(line => (line.Name, Points([line.From, line.To])))])),
        ("ignore", Words(rules.Ignore)),
        ("alarms", rules.Alarms is { } alarms ? ToJson(null, alarms) : null),
        ("rules", new JsonArray([.. rules.Rules.Select(rule => ToJson(rule.Name, rule.Condition))])));

    /// <summary>As YAML.</summary>
    /// <param name="rules">The rules.</param>
    /// <param name="earlierText">
    /// The file as it was. Each entry that is unchanged stays as it was written there.
    /// </param>
    public static string Of(RuleSet rules, string? earlierText = null)
    {
        var wanted = ToJson(rules);
        var fresh = string.Concat(Entries(wanted).Select(entry => Write(entry.Key, entry.Value, "")));
        try
        {
            if (earlierText is not null && YamlText.Parse(earlierText, "") is YamlMappingNode root && IsBlock(root))
            {
                var lines = earlierText.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');
                var merged = Merge(wanted, ToJson(RulesFile.Parse(earlierText, "")), root, lines, 0);
                return JsonNode.DeepEquals(ToJson(RulesFile.Parse(merged, "")), wanted) ? merged : fresh;
            }
        }
        catch (InvalidDataException)
        {
            // What cannot be read, or is laid out too oddly to be added to, is written afresh.
        }

        return fresh;
    }

    private static JsonObject ToJson(string? name, Condition condition) => Present(
        ("name", name),
        ("label", condition.Labels is [var only] && !only.Contains(',') ? only : Words(condition.Labels)),
        ("in", condition.In),
        ("crosses", condition.Crosses),
        ("direction", condition.Direction?.ToString().ToLowerInvariant()),
        ("min_seconds", condition.MinSeconds > 0 ? condition.MinSeconds : null),
        ("between", condition.When is { } hours && (hours.From, hours.To) != default
            ? Words([Time(hours.From), Time(hours.To)])
            : null),
        ("days", Words(condition.When?.Days.Select(day => day.ToString()[..3].ToLowerInvariant()) ?? [])));

    private static string Time(TimeOnly time) =>
        time.ToString(time.Second == 0 ? "HH:mm" : "HH:mm:ss", CultureInfo.InvariantCulture);

    private static JsonArray Words(IEnumerable<string> words) => [.. words.Select(word => (JsonNode)word)];

    private static JsonArray Points(IEnumerable<Spot> points) =>
        [.. points.Select(point => new JsonArray(Math.Round(point.X, 6), Math.Round(point.Y, 6)))];

    private static JsonObject Present(params (string Key, JsonNode? Value)[] fields) => new(fields
        .Where(field => field.Value is not (null or JsonArray { Count: 0 } or JsonObject { Count: 0 }))
        .Select(field => KeyValuePair.Create(field.Key, field.Value)));

    // A mapping's entries, or with no key a list's rules.
    private static List<(string? Key, JsonNode Value)> Entries(JsonNode node) => node is JsonObject mapping
        ? [.. mapping.Select(pair => ((string?)pair.Key, pair.Value!))]
        : [.. node.AsArray().Select(item => ((string?)null, item!))];

    private static string Write(string? key, JsonNode value, string indent)
    {
        if (value is not (JsonObject or JsonArray and [JsonObject, ..]))
        {
            return $"{indent}{Inline(key)}: {Inline(value)}\n";
        }

        var inner = string.Concat(Entries(value).Select(entry => Write(entry.Key, entry.Value, indent + "  ")));
        return key is null ? $"{indent}- {inner.TrimStart()}" : $"{indent}{key}:\n{inner}";
    }

    private static string Inline(JsonNode? value) => value switch
    {
        JsonArray list => $"[{string.Join(", ", list.Select(Inline))}]",
        JsonValue word when word.TryGetValue(out string? text) && PlainWords().IsMatch(text) => text,
        _ => value!.ToJsonString(Quoting),
    };

    private static bool IsBlock(YamlNode? node) => node
        is YamlMappingNode { Style: not MappingStyle.Flow } or YamlSequenceNode { Style: not SequenceStyle.Flow };

    /// <summary>Writes a mapping or a list again, with the lines of whatever is as it was.</summary>
    /// <param name="wanted">What it is to hold.</param>
    /// <param name="before">What it held.</param>
    /// <param name="node">Where that was written.</param>
    /// <param name="lines">Its lines, with the comments before its first entry.</param>
    /// <param name="skipped">How many lines of the file come before those.</param>
    private static string Merge(JsonNode wanted, JsonNode before, YamlNode node, string[] lines, int skipped)
    {
        List<(string? Key, YamlNode Value, int Line)> written = node is YamlMappingNode mapping
            ? [.. mapping.Select(pair => ((string?)pair.Key.ToString(), pair.Value, LineOf(pair.Key)))]
            : [.. ((YamlSequenceNode)node).Select(item => ((string?)null, item, LineOf(item)))];

        // An entry takes the comments just above it. Those at the top of the file stay there.
        var starts = written.ConvertAll(entry => entry.Line - lines[..entry.Line].Reverse()
            .TakeWhile(line => line.TrimStart() is [] or ['#', ..]).Count());
        starts[0] = skipped == 0 ? written[0].Line : starts[0];
        starts.Add(lines.Length);
        var indent = new string(' ', lines[written[0].Line].TakeWhile(letter => letter == ' ').Count());
        var parts = new List<(int Place, string Text)> { (-1, Text(0, starts[0])) };
        foreach (var (key, value) in Entries(wanted))
        {
            var i = key is not null ? written.FindIndex(entry => entry.Key == key)
                : Entries(before).FindIndex(rule => JsonNode.DeepEquals(rule.Value["name"], value["name"]));
            var old = i < 0 ? null : key is null ? before[i] : before[key];
            var text = i < 0 ? Write(key, value, indent)
                : JsonNode.DeepEquals(old, value) ? Text(starts[i], starts[i + 1])
                : key is not null && old is JsonObject or JsonArray and [JsonObject, ..] && IsBlock(written[i].Value)
                    ? Text(starts[i], written[i].Line + 1) + Merge(
                        value, old, written[i].Value, lines[(written[i].Line + 1)..starts[i + 1]],
                        skipped + written[i].Line + 1)
                : Text(starts[i], written[i].Line) + Write(key, value, indent);

            // The sections keep the user's order. Within them, the order has a meaning.
            parts.Add((skipped == 0 && i >= 0 ? i : parts[^1].Place, text));
        }

        return string.Concat(parts.OrderBy(part => part.Place).Select(part => part.Text));

        int LineOf(YamlNode entry) => Math.Clamp((int)entry.Start.Line - 1 - skipped, 0, lines.Length - 1);

        string Text(int from, int to) => string.Concat(lines[from..Math.Max(from, to)].Select(line => line + "\n"));
    }

    [GeneratedRegex(@"^(?!(?i:null|true|false|yes|no|on|off)\z)\p{L}[\w/-]*( [\w/-]+)*\z")]
    private static partial Regex PlainWords();
}
