using CsvHelper;

namespace ChangeDetection.Formats.Tables;

/// <summary>
/// Streams the rows of a user's table, whatever its encoding, separator and decimal mark. Every complaint is an
/// <see cref="InvalidDataException"/> that names the file, the line and the cause.
/// </summary>
internal sealed class Table : IDisposable
{
    private const int LongestQuotation = 40;

    private readonly CsvParser _parser;
    private readonly NumberStyle _numbers;
    private readonly char _separator;
    private readonly int _linesSkipped;
    private readonly bool _hasHeader;
    private string[] _fields = [];

    /// <param name="path">The file.</param>
    /// <param name="head">Its first lines, split at its separator.</param>
    /// <param name="firstLine">The index of the header, or of the first row when there is no header.</param>
    /// <param name="names">The columns' names, when the file does not give them on that line.</param>
    public Table(string path, TableHead head, int firstLine, string[]? names = null)
    {
        Path = path;
        _hasHeader = names is null;
        Header = names ?? head.Lines[firstLine];
        Line = firstLine + 1;
        _separator = head.Separator;
        _linesSkipped = firstLine + (_hasHeader ? 1 : 0);
        _numbers = new NumberStyle(_separator);
        foreach (var field in head.Lines.Skip(_linesSkipped).SelectMany(line => line))
        {
            _numbers.Learn(field);
        }

        var text = TextFile.Open(path);
        for (var line = 0; line < _linesSkipped; line++)
        {
            text.ReadLine();
        }

        var dialect = TableHead.Dialect(_separator);
        dialect.MaxFieldSize = TableLimits.FieldCharacters;
        dialect.BadDataFound = bad => RefuseOpenQuote(bad.Field);
        _parser = new CsvParser(text, dialect);
    }

    public string Path { get; }

    public IReadOnlyList<string> Header { get; }

    /// <summary>The line on which the current row starts, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>Opens a table at the first line that names all the given columns.</summary>
    public static Table Open(string path, params Column[] required) => Open(path, TableHead.Read(path), required);

    public static Table Open(string path, IReadOnlyList<TableHead> heads, Column[] required, string advice = "")
    {
        var best = heads
            .SelectMany(head => head.Lines.Take(TableLimits.LinesAboveHeader + 1).Select((fields, line) =>
                (Head: head, Line: line, Fields: fields, Found: required.Count(column => column.IsIn(fields)))))

            // A title may well hold the columns' names as words, so spaces lose a tie.
            .MaxBy(line => (line.Found, line.Head.Separator != ' '));
        if (best.Found == required.Length)
        {
            return new Table(path, best.Head, best.Line);
        }

        var missing = required.Where(column => best.Found == 0 || !column.IsIn(best.Fields));
        var names = string.Join(", ", missing.Select(column => $"'{column.Name}'"));
        throw new InvalidDataException(best.Found == 0
            ? $"{path}: has no header line with the columns {names}.{advice}"
            : $"{path}, line {best.Line + 1}: the header has no column {names}. It has {List(best.Fields)}.{advice}");
    }

    /// <summary>Quotes a user's text for a message: short, and on one line.</summary>
    public static string Quote(string text)
    {
        var shown = string.Concat(text.Take(LongestQuotation).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > LongestQuotation ? $"'{shown}...'" : $"'{shown}'";
    }

    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(20).Select(Quote)) + (names.Count > 20 ? " and more" : "");

    /// <summary>The position of a column, or -1 when the table lacks it.</summary>
    public int Find(Column column) => column.Matches(Header) switch
    {
        [] => -1,
        [var only] => only,
        var many => throw Error($"columns {many[0] + 1} and {many[1] + 1} could both be '{column.Name}'. Rename one"),
    };

    public int Require(Column column) => Find(column) is >= 0 and var index
        ? index
        : throw Error($"the header has no column '{column.Name}'. It has {List(Header)}");

    /// <summary>Moves to the next row, past blank lines, comments and repeats of the header.</summary>
    public bool Read()
    {
        while (ReadLine())
        {
            if (_fields.Length == 0 || IsComment() || (_hasHeader && _fields.SequenceEqual(Header)))
            {
                continue;
            }

            if (_fields.Length > Header.Count)
            {
                var hint = _separator == ',' ? ". A field with a comma in it needs quotes" : "";
                throw Error($"has {_fields.Length} fields, but the table has {Header.Count} columns{hint}");
            }

            return true;
        }

        return false;
    }

    /// <summary>A field of the current row, trimmed; empty for a column that the row or the table lacks.</summary>
    public string Text(int column) => column >= 0 && column < _fields.Length ? _fields[column] : "";

    public string RequiredText(int column) => Text(column) is { Length: > 0 } text ? text : throw Error(column, "");

    public bool IsMissing(int column) => NumberStyle.IsMissing(Text(column));

    public double Number(int column) =>
        _numbers.TryRead(Text(column), out var value, out var problem) ? value : throw Error(column, problem);

    /// <summary>A count or an index, which may be written as 12, 12.0 or 1.2e1.</summary>
    public int WholeNumber(int column)
    {
        var value = Number(column);
        return value is >= 0 and < int.MaxValue && double.IsInteger(value)
            ? (int)value
            : throw Error(column, $"is not a whole number from 0 to {int.MaxValue - 1}");
    }

    public InvalidDataException Error(string cause) => new($"{Path}, line {Line}: {cause}.");

    public InvalidDataException Error(int column, string problem) => Error(Text(column).Length == 0
        ? $"column {Quote(Header[column])} has no value"
        : $"{Quote(Text(column))} in column {Quote(Header[column])} {problem}");

    public void Dispose() => _parser.Dispose();

    private bool ReadLine()
    {
        Line = _linesSkipped + _parser.RawRow + 1;
        try
        {
            var found = _parser.Read();
            _fields = found ? TableHead.Tidy(_parser.Record!, _separator) : [];
            return found;
        }
        catch (MaxFieldSizeException)
        {
            throw Error($"a field is longer than {TableLimits.FieldCharacters} characters. Is a quote left open");
        }
    }

    // An id such as #7 also starts with the mark, but is not followed by a space and fills its row.
    private bool IsComment() =>
        _fields[0].StartsWith("# ", StringComparison.Ordinal)
        || _fields[0] == "#"
        || (_fields is [['#', ..]] && Header.Count > 1);

    // A stray quote within a line is harmless, but one left open would swallow the rows below it.
    private void RefuseOpenQuote(string field)
    {
        if (field.AsSpan().TrimEnd().ContainsAny('\r', '\n'))
        {
            throw Error("a quote is opened and not closed");
        }
    }
}
