using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace ChangeDetection.Formats.Tables;

/// <summary>The first lines of a table, split at one of the separators that it might use.</summary>
/// <param name="Separator">A space stands for any run of spaces.</param>
/// <param name="Lines">The fields of each line; none for a blank line.</param>
internal sealed record TableHead(char Separator, IReadOnlyList<string[]> Lines)
{
    // Enough rows below the lowest header to show which decimal mark is in use.
    private const int LinesRead = TableLimits.LinesAboveHeader + 100;

    // The comma comes late since it may be a decimal mark, and the space last since it may be padding.
    private const string Separators = "\t;|, ";

    /// <summary>The head under each separator, in the order in which they should be tried.</summary>
    public static IReadOnlyList<TableHead> Read(string path)
    {
        var lines = new List<string>();
        using (var text = TextFile.Open(path))
        {
            var charactersLeft = 4 * TableLimits.LineCharacters;
            while (lines.Count < LinesRead && charactersLeft > 0 && text.ReadLine() is { } line)
            {
                lines.Add(line);
                charactersLeft -= line.Length;
            }
        }

        if (lines.All(string.IsNullOrWhiteSpace))
        {
            throw new InvalidDataException($"{path}: is empty.");
        }

        return [.. Separators.Select(mark => new TableHead(mark, [.. lines.Select(line => Split(line, mark))]))];
    }

    public static CsvConfiguration Dialect(char separator) => new(CultureInfo.InvariantCulture)
    {
        Delimiter = separator.ToString(),
        IgnoreBlankLines = false,
        BadDataFound = null,
        TrimOptions = separator == ' ' ? TrimOptions.None : TrimOptions.Trim,
        WhiteSpaceChars = separator == ' ' ? [] : [' '],
    };

    /// <summary>Trims a row's fields in place, and drops the blank ones that hold no position.</summary>
    public static string[] Tidy(string[] fields, char separator)
    {
        for (var index = 0; index < fields.Length; index++)
        {
            // Joined files have a byte-order mark at each joint, and DOS programs end a file with Ctrl-Z.
            fields[index] = fields[index].Trim('\uFEFF', '\u200B', '\u001A').Trim();
        }

        return separator == ' '
            ? Array.FindAll(fields, field => field.Length > 0)
            : fields[..(Array.FindLastIndex(fields, field => field.Length > 0) + 1)];
    }

    /// <summary>The index of the first line that passes the test, or -1.</summary>
    public int Find(Func<string[], bool> test) =>
        Lines.Take(TableLimits.LinesAboveHeader + 1).ToList().FindIndex(line => line.Length > 0 && test(line));

    private static string[] Split(string line, char separator)
    {
        // NumPy writes its header as a comment, whose mark is not a column.
        line = separator == ' ' && line.StartsWith("# ", StringComparison.Ordinal) ? line[2..] : line;
        if (!line.Contains('"'))
        {
            return Tidy(line.Split(separator), separator);
        }

        using var parser = new CsvParser(new StringReader(line), Dialect(separator));
        return parser.Read() ? Tidy(parser.Record!, separator) : [];
    }
}
