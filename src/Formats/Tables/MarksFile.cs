using ChangeDetection.Activity.Marks;

namespace ChangeDetection.Formats.Tables;

/// <summary>A user's word on a stretch of footage.</summary>
/// <param name="Source">The footage's path.</param>
/// <param name="Start">In seconds from its start.</param>
/// <param name="End">The same. It is included.</param>
/// <param name="IsNormal">False if it is abnormal.</param>
/// <param name="Line">The line of the file that gave it.</param>
internal sealed record Mark(string Source, double Start, double End, bool IsNormal, int Line)
{
    /// <summary>The one object that it is about; null if it covers its whole time.</summary>
    public MarkTarget? Target { get; init; }
}

/// <summary>Reads marks.csv, as the report saves it or as a user writes it.</summary>
internal static class MarksFile
{
    private static readonly Column[] Columns =
        [new("source", "file", "path"), new("start", "from"), new("end", "to"), new("mark")];

    private static readonly Column[] TargetColumns = [new("at"), new("x"), new("y")];

    /// <summary>A relative source is looked for in the working folder, and then beside the file.</summary>
    public static List<Mark> Read(string path)
    {
        using var table = Table.Open(path, Columns);
        var at = Array.ConvertAll(Columns, table.Require);
        var target = Array.ConvertAll(TargetColumns, table.Find);
        var marks = new List<Mark>();
        while (table.Read())
        {
            var (start, end) = (Seconds(table, at[1]), Seconds(table, at[2]));
            var isNormal = table.Text(at[3]).ToUpperInvariant() switch
            {
                "NORMAL" => true,
                "ABNORMAL" => false,
                _ => throw table.Error(at[3], "is neither normal nor abnormal"),
            };
            marks.Add(end >= start
                ? new Mark(Locate(table.RequiredText(at[0]), path), start, end, isNormal, table.Line)
                {
                    Target = TargetOf(table, target, start, end),
                }
                : throw table.Error(at[2], "is before the start"));
        }

        return marks;
    }

    private static MarkTarget? TargetOf(Table table, int[] columns, double start, double end) =>
        columns.Where(column => !table.IsMissing(column)).ToArray() switch
        {
            [] => null,
            [var at, _, _] when Seconds(table, at) is var time && (time < start || time > end) =>
                throw table.Error(at, "is not between the start and the end"),
            [var at, var x, var y] => new MarkTarget(Seconds(table, at), table.Number(x), table.Number(y)),
            _ => throw table.Error("to name an object, a mark needs all of at, x and y"),
        };

    private static double Seconds(Table table, int column) =>
        table.Number(column) is >= 0 and var seconds ? seconds : throw table.Error(column, "is below 0");

    // An apostrophe may have been put before a name that a spreadsheet would run as a formula.
    private static string Locate(string source, string marks) => source.Contains('\0') ? source.Replace('\0', ' ')
        : new[] { source, source.TrimStart('\'') }
            .SelectMany(name => new[] { name, Path.Combine(Path.GetDirectoryName(marks) ?? "", name) })
            .FirstOrDefault(Path.Exists, source);
}
