using System.Text.RegularExpressions;
using ChangeDetection.Formats.Tables;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace ChangeDetection.Formats.Yaml;

/// <summary>Reads a user's YAML file, however it was saved.</summary>
internal static partial class YamlText
{
    // In bytes and in levels. Anything larger is some other file, and the parser recurses.
    private const int Longest = 1 << 20;
    private const int Deepest = 32;

    public static string Read(string path)
    {
        using var text = TextFile.Open(path);
        return text.Bytes <= Longest
            ? text.ReadToEnd().TrimEnd('\u001A')
            : throw new InvalidDataException($"{path}: is over 1 MiB, which is too large for a file of settings.");
    }

    /// <summary>Null if it holds nothing but comments.</summary>
    /// <param name="text">Its content.</param>
    /// <param name="file">Its name, for errors.</param>
    public static YamlNode? Parse(string text, string file)
    {
        // Text that is copied from a web page often has no-break spaces in its indentation and after its keys.
        text = Spacing().Replace(text.ReplaceLineEndings("\n"), spaces => new string(' ', spaces.Length));
        var (yaml, parser) = (new YamlStream(), new Parser(new StringReader(text)));
        try
        {
            for (var depth = 0; parser.MoveNext();)
            {
                depth += parser.Current!.NestingIncrease;
                ArgumentOutOfRangeException.ThrowIfGreaterThan(depth, Deepest);
            }

            yaml.Load(parser = new Parser(new StringReader(text)));
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // The parser's own words may quote a password.
            var line = (error as YamlException)?.Start.Line ?? parser.Current?.Start.Line ?? 1;
            var tabbed =
                Array.FindIndex(text.Split('\n'), each => each.TrimStart(' ') is ['\t', ..] && each.Trim() != "");
            throw new InvalidDataException(tabbed >= 0
                ? $"{file}: line {tabbed + 1}: not valid YAML. Indent with spaces, not tabs."
                : $"{file}: line {line}: not valid YAML. Check the indentation and quotes, "
                    + "and that no key is repeated.");
        }

        return yaml.Documents.Select(document => document.RootNode).Where(root => !IsEmpty(root)).ToList() switch
        {
            [] => null,
            [var only] => only,
            var all => throw new InvalidDataException($"{file}: line {all[1].Start.Line}: expected one YAML document."),
        };
    }

    /// <summary>Whether a key was given no value.</summary>
    public static bool IsEmpty(YamlNode node) =>
        node is YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" or "~" or "null" };

    [GeneratedRegex(@"(?<=^|^[^:\n]*:)[ \u00A0]+", RegexOptions.Multiline)]
    private static partial Regex Spacing();
}
