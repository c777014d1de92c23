namespace ChangeDetection.Formats.Tables;

/// <summary>Reads DeepLabCut's CSV: a row for each frame, and x, y and likelihood for each body part.</summary>
internal static class DeepLabCutRows
{
    /// <summary>The rows, or null when the table is not in this format.</summary>
    public static IEnumerable<TrackRow>? TryRead(string path, IReadOnlyList<TableHead> heads, double leastLikelihood)
    {
        var head = heads.FirstOrDefault(head => Row(head, "bodyparts") >= 0 && Row(head, "coords") >= 0);
        return head is null ? null : Read(path, head, leastLikelihood);
    }

    private static int Row(TableHead head, string label) =>
        head.Find(line => line.Length > 2 && Column.Key(line[0]) == label);

    private static IEnumerable<TrackRow> Read(string path, TableHead head, double leastLikelihood)
    {
        using var table = new Table(path, head, Row(head, "coords"));
        var landmarks = Landmarks(table, head);
        while (table.Read())
        {
            var frame = table.WholeNumber(0);
            foreach (var (name, x, y, z, likelihood) in landmarks)
            {
                var isSure = table.IsMissing(likelihood) || table.Number(likelihood) >= leastLikelihood;
                yield return new TrackRow(
                    table.Line, frame, double.NaN, name, isSure ? TrackPlace.Read(table, x, y) : null)
                {
                    Z = table.Text(z),
                };
            }
        }
    }

    private static List<(string Name, int X, int Y, int Z, int Likelihood)> Landmarks(Table table, TableHead head)
    {
        var parts = head.Lines[Row(head, "bodyparts")];
        var individuals = Row(head, "individuals") is >= 0 and var row ? head.Lines[row] : [];
        var landmarks = new List<(string, int, int, int, int)>();
        var groups = Enumerable.Range(1, Math.Min(parts.Length, table.Header.Count) - 1)
            .Where(column => Column.Key(table.Header[column]) is "x" or "y" or "z" or "likelihood")
            .GroupBy(column => column < individuals.Length ? $"{individuals[column]}/{parts[column]}" : parts[column]);
        foreach (var group in groups)
        {
            int Find(string name) => group.FirstOrDefault(column => Column.Key(table.Header[column]) == name, -1);
            landmarks.Add(Find("x") >= 0 && Find("y") >= 0
                ? (group.Key, Find("x"), Find("y"), Find("z"), Find("likelihood"))
                : throw table.Error($"body part {Table.Quote(group.Key)} lacks an x or a y column"));
        }

        return landmarks;
    }
}
