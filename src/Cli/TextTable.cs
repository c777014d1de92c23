namespace ChangeDetection.Cli;

/// <summary>Prints rows in aligned columns.</summary>
internal static class TextTable
{
    /// <summary>The first row is the headings. A column with nothing under its heading is left out.</summary>
    public static void Print(string[][] rows)
    {
        if (rows.Length < 2)
        {
            return;
        }

        var columns = Enumerable.Range(0, rows[0].Length)
            .Where(column => rows.Skip(1).Any(row => row[column].Length > 0))
            .Select(column => (Index: column, Width: rows.Max(row => row[column].Length)))
            .ToList();
        var lines = rows.Select(row => columns.Select(column => row[column.Index].PadRight(column.Width)))
            .Select(cells => string.Join("  ", cells).TrimEnd() + Environment.NewLine);
        Console.WriteLine(string.Concat(lines));
    }

    /// <summary>A place in a clip, as a player shows it.</summary>
    public static string Offset(double seconds)
    {
        var time = TimeSpan.FromSeconds(Math.Round(seconds, 1));
        return time.TotalHours >= 1 ? $"{(int)time.TotalHours}:{time:mm\\:ss\\.f}" : $"{time:m\\:ss\\.f}";
    }
}
