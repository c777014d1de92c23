namespace ChangeDetection.Formats.Tables;

/// <summary>Reads a table that has a column of any name for each observed coordinate and a row for each step.</summary>
internal static class SeriesTable
{
    private static readonly Column Step = new("step", "index", "frame", "sample", "time", "t", "timestamp", "row", "");

    // These may as well name a measurement, so they count the steps only when there are columns to spare.
    private static readonly Column StepOrValue = new("sample", "t");

    /// <summary>Streams the rows, in the order of a step column if there is one.</summary>
    /// <param name="path">The file.</param>
    /// <param name="coordinates">How many values the model expects in a row.</param>
    /// <param name="names">The columns to read; by default, those with numbers that do not count the steps.</param>
    public static IEnumerable<SeriesRow> Read(string path, int coordinates, IReadOnlyList<string>? names = null)
    {
        var (head, header) = FindHeader(path);
        using var table = new Table(path, head, header);
        var sample = head.Lines.Skip(header + 1).Where(line => line.Length > 0).ToList();
        int[] numeric = [.. Enumerable.Range(0, table.Header.Count).Where(column => HasNumbers(sample, column))];
        var columns = names is { Count: > 0 }
            ? [.. names.Select(name => table.Require(new Column(name)))]
            : Array.FindAll(numeric, column => IsValue(table.Header[column], numeric.Length > coordinates));
        if (columns.Length != coordinates)
        {
            var found = Table.List([.. columns.Select(column => table.Header[column])]);
            throw table.Error($"the model observes {coordinates} value(s) a step, but there are {columns.Length} "
                + $"column(s) of them{(columns.Length > 0 ? ": " : "")}{found}. Choose with --column");
        }

        var step = Step.Matches(table.Header).Intersect(numeric).Except(columns).FirstOrDefault(-1);
        var rows = Rows(table, columns, step);
        if (step >= 0 && !IsSorted(new Table(path, head, header), step))
        {
            rows = rows.OrderBy(row => row.Order);
        }

        foreach (var (_, row) in rows)
        {
            yield return row;
        }
    }

    private static IEnumerable<(double Order, SeriesRow Row)> Rows(Table table, int[] columns, int step)
    {
        Converter<int, double> number = column => table.IsMissing(column) ? double.NaN : table.Number(column);
        while (table.Read())
        {
            yield return (step < 0 ? 0 : number(step), new SeriesRow(table.Line, Array.ConvertAll(columns, number)));
        }
    }

    private static bool IsSorted(Table table, int step)
    {
        using (table)
        {
            var (isSorted, last) = (true, double.NegativeInfinity);
            for (var rows = 0L; table.Read(); rows++)
            {
                isSorted &= table.Number(step) >= last;
                last = table.Number(step);
                if (!isSorted && rows >= TableLimits.UnsortedRows)
                {
                    throw table.Error($"over {TableLimits.UnsortedRows} rows are too many to sort. Sort them by step");
                }
            }

            return isSorted;
        }
    }

    private static bool IsValue(string heading, bool hasSpareColumns) =>
        !Step.IsIn([heading]) || (!hasSpareColumns && StepOrValue.IsIn([heading]));

    private static bool HasNumbers(List<string[]> rows, int column) =>
        rows.Any(row => column < row.Length && NumberStyle.IsNumber(row[column]));

    /// <summary>The header is the last line of words before the numbers, under the separator that fits best.</summary>
    private static (TableHead Head, int Header) FindHeader(string path)
    {
        var heads = TableHead.Read(path);
        var choices = heads
            .SelectMany(head => Enumerable.Range(0, Math.Min(head.Lines.Count, TableLimits.LinesAboveHeader + 1))
                .Where(line => IsWords(head.Lines[line]))
                .Select(line => (Head: head, Header: line, Rows: RowsThatFit(head, line))))
            .Where(choice => choice.Rows > 0)
            .ToList();
        if (choices.Count == 0)
        {
            throw new InvalidDataException(heads.Any(head => head.Find(line => line.All(NumberStyle.IsNumber)) >= 0)
                ? $"{path}, line 1: a header that names each column must come before the numbers."
                : $"{path}: has no rows of numbers.");
        }

        // Under the header "a,b", the row "1,2" is two numbers and not one with a decimal comma.
        var best = choices.MaxBy(choice =>
            (choice.Rows, choice.Head.Separator != ' ', choice.Head.Lines[choice.Header].Length));
        return (best.Head, best.Header);
    }

    private static bool IsWords(string[] line) =>
        !line.All(NumberStyle.IsMissing) && !line.Any(NumberStyle.IsNumber) && !line.All(IsOverflow);

    // Taken for a heading, a first value like this would be dropped without a word.
    private static bool IsOverflow(string cell) =>
        cell.Trim().TrimStart('+', '-').ToLowerInvariant() is "inf" or "infinity" or "∞" or ['#', .., '!'];

    private static int RowsThatFit(TableHead head, int header)
    {
        var below = head.Lines.Skip(header + 1).Where(line => line.Length > 0 && !line[0].StartsWith('#')).ToList();
        var isFirst = !head.Lines.Take(header).Any(line => line.Length > 0 && line.All(NumberStyle.IsNumber));
        return !isFirst || below.Count == 0 || IsWords(below[0])
            ? 0
            : below.Count(line => line.Length <= head.Lines[header].Length && !IsWords(line));
    }
}

/// <summary>One step's observation, with NaN for a missing value, and the line it came from.</summary>
internal readonly record struct SeriesRow(int Line, double[] Values);
