using System.Text.RegularExpressions;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Pipeline.Series;

/// <summary>
/// Puts back the rows whose every cell is empty, which the table reader passes over. In a table of nothing but
/// observations they are steps, and in a table of one column such a row is a blank line.
/// </summary>
internal static partial class EmptyRows
{
    private const string Separators = "\t;|,";

    public static IEnumerable<SeriesRow> Restore(IEnumerable<SeriesRow> rows, string path, int coordinates)
    {
        using var text = TextFile.Open(path);
        var (line, emptyRows) = (0, new List<int>());
        bool? holdsOnlyObservations = null;
        foreach (var row in rows)
        {
            var above = "";
            for (; holdsOnlyObservations != false && line < row.Line - 1; line++)
            {
                var passed = text.ReadLine() ?? "";
                if (IsEmptyRow(passed, coordinates))
                {
                    emptyRows.Add(line + 1);
                }
                else if (holdsOnlyObservations is null && !string.IsNullOrWhiteSpace(passed) && passed[0] != '#')
                {
                    above = passed;
                    emptyRows.Clear();
                }
            }

            if (holdsOnlyObservations != false)
            {
                var own = text.ReadLine() ?? "";
                line++;
                holdsOnlyObservations ??= Cells(above) == coordinates && (coordinates > 1 || !own.Trim().Contains(' '));
            }

            foreach (var empty in holdsOnlyObservations.Value ? emptyRows : [])
            {
                yield return Missing(empty, coordinates);
            }

            emptyRows.Clear();
            yield return row;
        }

        // Blank lines at the end are only an editor's doing, but empty cells that are written out count.
        while (holdsOnlyObservations == true && text.ReadLine() is { } last)
        {
            line++;
            if (last.Trim(' ').Length > 0 && IsEmptyRow(last, coordinates))
            {
                yield return Missing(line, coordinates);
            }
        }
    }

    private static SeriesRow Missing(int line, int coordinates) =>
        new(line, [.. Enumerable.Repeat(double.NaN, coordinates)]);

    private static bool IsEmptyRow(string line, int coordinates) =>
        !line.AsSpan().ContainsAnyExcept($"{Separators}\" ") && Cells(line) == coordinates;

    private static int Cells(string line)
    {
        var unquoted = Quoted().Replace(line, "");
        return 1 + Separators.Select(mark => unquoted.Count(letter => letter == mark)).FirstOrDefault(n => n > 0);
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();
}
