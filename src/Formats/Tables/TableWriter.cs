using System.Buffers;
using System.Globalization;
using System.Text;

namespace ChangeDetection.Formats.Tables;

/// <summary>Writes CSV in UTF-8 that is the same under any culture, without allocating for numbers.</summary>
internal sealed class TableWriter : IDisposable
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly StreamWriter _writer;
    private bool _isInRow;

    /// <summary>Writes the header, if there is one. The stream is left open.</summary>
    public TableWriter(Stream stream, params string[] header)
    {
        _writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        foreach (var name in header)
        {
            Add(name);
        }

        if (_isInRow)
        {
            EndRow();
        }
    }

    public TableWriter Add(long value) => AddNumber(value, null);

    /// <summary>Adds a number in the given format; by default, the shortest that reads back exactly.</summary>
    public TableWriter Add(double value, string? format = null) => AddNumber(value, format);

    public TableWriter Add(bool value) => Add(value ? 1 : 0);

    /// <summary>Adds text. An apostrophe goes before text that a spreadsheet would run as a formula.</summary>
    public TableWriter Add(string text)
    {
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..])
        {
            text = "'" + text;
        }

        // Semicolons and tabs are quoted too, since a spreadsheet may split at them and so uncover a formula.
        StartField();
        _writer.Write(text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text);
        return this;
    }

    public void EndRow()
    {
        _writer.Write('\n');
        _isInRow = false;
    }

    public void Dispose() => _writer.Dispose();

    private TableWriter AddNumber<T>(T value, string? format)
        where T : ISpanFormattable
    {
        StartField();
        Span<char> digits = stackalloc char[32];
        _writer.Write(value.TryFormat(digits, out var length, format, CultureInfo.InvariantCulture)
            ? digits[..length]
            : value.ToString(format, CultureInfo.InvariantCulture));
        return this;
    }

    private void StartField()
    {
        if (_isInRow)
        {
            _writer.Write(',');
        }

        _isInRow = true;
    }
}
