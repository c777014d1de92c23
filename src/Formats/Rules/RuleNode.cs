using System.Globalization;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Formats.Yaml;
using YamlDotNet.RepresentationModel;

namespace ChangeDetection.Formats.Rules;

/// <summary>A value in a rules file. Its errors name its line.</summary>
/// <param name="Node">The value.</param>
/// <param name="File">The file's name.</param>
/// <param name="Subject">What an error calls it, such as "'in'" or "zone 'porch'".</param>
internal sealed record RuleNode(YamlNode Node, string File, string Subject)
{
    public string Origin => $"{File}: line {Node.Start.Line}";

    /// <summary>A word processor's quotes are no part of it.</summary>
    public string Text =>
        (Node as YamlScalarNode)?.Value?.Trim(' ', '\u00A0', '“', '”', '‘', '’') is { Length: > 0 } text
        ? text
        : throw Error($"{Subject} needs one value");

    public double Number =>
        double.TryParse(Text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : throw Error($"{Subject} needs a number, not {Table.Quote(Text)}");

    private RuleNode? Whole { get; init; }

    /// <summary>Those of a list, or of one value with commas between them.</summary>
    public List<RuleNode> Items() => Node switch
    {
        YamlSequenceNode list => [.. list.Select(item => this with { Node = item })],
        YamlScalarNode => [.. Text.Split(',', StringSplitOptions.TrimEntries).Select(Part)],
        _ => throw Error($"{Subject} needs a list, in [ ] or with a - before each item"),
    };

    /// <summary>A part of its text, as a value on the same line.</summary>
    public RuleNode Part(string text) => this with { Node = new YamlScalarNode(text), Whole = Whole ?? this };

    /// <summary>The keys and values of a mapping.</summary>
    /// <param name="kind">What each is, such as "zone".</param>
    public IEnumerable<(RuleNode Key, RuleNode Value)> Entries(string kind) => Node is YamlMappingNode mapping
        ? from pair in mapping
          let key = this with { Node = pair.Key }
          select (key, new RuleNode(pair.Value, File, $"{kind} {Table.Quote(key.Text)}".TrimStart()))
        : throw Error($"{Subject} needs lines of the form NAME: VALUE");

    /// <summary>
    /// A mapping's values by their keys, whatever their case and punctuation. Empty ones are left out.
    /// </summary>
    public Dictionary<string, RuleNode> Fields(params string[] keys)
    {
        var fields = new Dictionary<string, RuleNode>();
        foreach (var (key, value) in Entries(""))
        {
            var known = Array.Find(keys, each => Column.Key(each).TrimEnd('s') == Column.Key(key.Text).TrimEnd('s'))
                ?? throw key.Error(
                    $"unknown key {Table.Quote(key.Text)}; those allowed here are {string.Join(", ", keys)}");
            if (!YamlText.IsEmpty(value.Node) && !fields.TryAdd(known, value))
            {
                throw key.Error($"'{known}' is given twice");
            }
        }

        return fields;
    }

    public InvalidDataException Error(string cause) => new($"{(Whole ?? this).Origin}: {cause}.");
}
