using System.Globalization;
using YamlDotNet.RepresentationModel;

namespace ChangeDetection.Live.Settings;

/// <summary>A mapping in a YAML file. Its errors name the line, and quote no value, which might be a secret.</summary>
internal sealed class Section
{
    private readonly string _file;
    private readonly YamlMappingNode _node;

    public Section(string file, YamlNode node, params string[] keys)
    {
        _file = file;
        var expected = string.Join(", ", keys);
        _node = node as YamlMappingNode ?? throw Error(node, $"expected keys and values, among {expected}");
        if (_node.Children.Keys.FirstOrDefault(key => !keys.Contains((key as YamlScalarNode)?.Value)) is { } stray)
        {
            throw Error(stray, $"unknown key; those allowed here are {expected}");
        }
    }

    /// <summary>That of the file, from which relative paths start.</summary>
    public string Folder => Path.GetDirectoryName(Path.GetFullPath(_file))!;

    /// <summary>Null if the key is absent. A value of the form ${NAME} comes from the environment.</summary>
    public T? Read<T>(string key, Func<string, T> parse)
        where T : class
    {
        if (Find(key) is not { } node)
        {
            return null;
        }

        var text = (node as YamlScalarNode)?.Value;
        if (text is ['$', '{', .. var name, '}'])
        {
            text = Environment.GetEnvironmentVariable(name) ?? throw Error(node, $"the variable {name} is not set");
        }

        return Parse(node, key, text, parse);
    }

    /// <summary>
    /// One row of values or a list of them, each written as [A, B] or as A,B. They are parsed as the latter.
    /// </summary>
    public List<T> Rows<T>(string key, Func<string, T> parse)
    {
        IEnumerable<YamlNode> rows = Find(key) switch
        {
            null => [],
            YamlSequenceNode list when list.All(
                item => item is not YamlScalarNode { Value: { } text } || text.Contains(',')) => list,
            var only => [only],
        };
        return [.. rows.Select(
            row => Parse(row, key, row is YamlSequenceNode list ? string.Join(',', list) : $"{row}", parse))];
    }

    public T Require<T>(string key, Func<string, T> parse)
        where T : class => Read(key, parse) ?? throw Error($"'{key}' is missing");

    public string FullPath(string text) => Path.GetFullPath(text, Folder);

    public double? Positive(string key) => (double?)Read<object>(key, text =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) && x is >= 1e-6 and <= 1e9
            ? x
            : throw new FormatException("needs a number above 0"));

    public bool Flag(string key) => Read<object>(key, text => text.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => throw new FormatException("needs true or false"),
    }) is true;

    public Section? Child(string key, params string[] keys) => Find(key) is { } node ? new(_file, node, keys) : null;

    public List<Section> Items(string key, params string[] keys) => Find(key) switch
    {
        null => [],
        YamlSequenceNode list => [.. list.Children.Select(item => new Section(_file, item, keys))],
        var other => throw Error(other, $"'{key}' needs a list, with a - before each item"),
    };

    public InvalidDataException Error(string cause) => Error(_node, cause);

    private T Parse<T>(YamlNode node, string key, string? text, Func<string, T> parse)
    {
        try
        {
            return string.IsNullOrEmpty(text) ? throw new FormatException("needs one value") : parse(text);
        }
        catch (Exception error)
            when (error is FormatException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Error(node, $"'{key}': {error.Message.TrimEnd('.')}");
        }
    }

    private InvalidDataException Error(YamlNode node, string cause) =>
        new($"{_file}: line {node.Start.Line}: {cause}.");

    private YamlNode? Find(string key) =>
        _node.Children.TryGetValue(new YamlScalarNode(key), out var node) ? node : null;
}
