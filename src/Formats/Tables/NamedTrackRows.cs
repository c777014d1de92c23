using System.Globalization;

namespace ChangeDetection.Formats.Tables;

/// <summary>Reads tracks from a table whose header names its columns.</summary>
internal static class NamedTrackRows
{
    private const string Advice = " Name the table's own columns with --columns, as in --columns id=player,x=east.";

    private static readonly Column Corner = new(Edge("left", "x", "min", 1));

    private static readonly Column Depth = new(Centre("z"));

    private static readonly Dictionary<string, Column> Usual = new()
    {
        ["frame"] = new("frame", "frame_id", "frame_number", "frame_no", "frame_index", "frame_idx", "frame_num"),
        ["id"] = new("id", "track_id", "tracker_id", "object_id", "track", "object", "particle", "player", "landmark"),
        ["x"] = new([.. Centre("x"), .. Edge("left", "x", "min", 1)]),
        ["y"] = new([.. Centre("y"), .. Edge("top", "y", "min", 1)]),
        ["right"] = new(Edge("right", "x", "max", 2)),
        ["bottom"] = new(Edge("bottom", "y", "max", 2)),
        ["time"] = new("time", "time_s", "seconds", "time_ms", "timestamp", "timestamp_ms"),
        ["width"] = new("width", "w", "bb_width", "bbox_width", "bbox_w"),
        ["height"] = new("height", "h", "bb_height", "bbox_height", "bbox_h"),
        ["label"] = new("label", "class_name", "class", "category", "class_id", "cls"),
    };

    private static readonly string[] RequiredRoles = ["frame", "id", "x", "y"];

    public static IEnumerable<TrackRow> Read(string path, IReadOnlyList<TableHead> heads, TrackTableOptions options)
    {
        var columns = new Dictionary<string, Column>(Usual);
        foreach (var (role, heading) in options.Columns)
        {
            columns[role] = new Column(heading);
            if (Column.Key(heading) == "none" && role is not ("frame" or "x" or "y"))
            {
                columns.Remove(role);
            }
        }

        var required = RequiredRoles.Union(options.Columns.Keys).Where(columns.ContainsKey);
        using var table = Table.Open(path, heads, [.. required.Select(role => columns[role])], Advice);
        int Find(string role) => columns.TryGetValue(role, out var column) ? table.Find(column) : -1;
        var (frame, id, time) = (Find("frame"), Find("id"), Find("time"));
        var (x, y, width, height) = (Find("x"), Find("y"), Find("width"), Find("height"));
        var z = Depth.Matches(table.Header).FirstOrDefault(column => column != x && column != y, -1);
        var label = (columns.GetValueOrDefault("label")?.Matches(table.Header) ?? [])
            .FirstOrDefault(column => column != id, -1);
        var isCorner = Corner.IsIn([table.Header[x]]) || options.Columns.ContainsKey("right");
        var hasSize = width >= 0 && height >= 0 && !options.Columns.ContainsKey("right");
        var (right, bottom) = isCorner && !hasSize ? (Find("right"), Find("bottom")) : (-1, -1);
        if (right < 0 != bottom < 0)
        {
            throw table.Error("a box's second corner needs both a 'right' and a 'bottom' column");
        }

        var secondsPerUnit = time >= 0 && Column.Key(table.Header[time]) is [.., 'm', 's'] ? 1e-3 : 1;
        while (table.Read())
        {
            var place = TrackPlace.Read(table, x, y, width, height);
            yield return new TrackRow(
                table.Line,
                table.WholeNumber(frame),
                time < 0 ? double.NaN : Seconds(table, time, secondsPerUnit),
                id < 0 ? null : place is null ? table.Text(id) : table.RequiredText(id),
                right >= 0 ? place?.FromCorners(table, right, bottom) : isCorner ? place?.FromCorner() : place)
            {
                Z = table.Text(z),
                Label = table.IsMissing(label) ? null : table.Text(label),
                IsWallTime = IsWallTime(table.Text(time)),
            };
        }
    }

    private static string[] Centre(string axis) =>
    [
        axis, $"c{axis}", $"center_{axis}", $"centre_{axis}", $"centroid_{axis}", $"{axis}_center", $"pos_{axis}",
        $"position_{axis}",
    ];

    private static string[] Edge(string side, string axis, string end, int corner) =>
    [
        $"bb_{side}", side, $"bbox_{side}", $"{axis}_{end}", $"{end}_{axis}", $"bbox_{axis}_{end}", $"{axis}{corner}",
        $"bbox_{axis}{corner}", $"box_{axis}{corner}", corner == 1 ? $"{axis}tl" : $"{axis}br",
    ];

    // A zone or an offset would follow the first colon.
    private static bool IsWallTime(string text) =>
        text.IndexOf(':') is >= 0 and var colon && !text.AsSpan(colon).ContainsAny("+-ZzG");

    private static double Seconds(Table table, int column, double secondsPerUnit)
    {
        var text = table.Text(column);
        if (!text.Contains(':'))
        {
            // Unix times pass these in milli-, micro- and nanoseconds, and not for thousands of years in seconds.
            var number = table.Number(column);
            return number * (number > 1e17 ? 1e-9 : number > 1e14 ? 1e-6 : number > 1e11 ? 1e-3 : secondsPerUnit);
        }

        text = text.Replace(',', '.');
        var culture = CultureInfo.InvariantCulture;
        if (text.Count(':') == 2 && TimeSpan.TryParse(text, culture, out var clock))
        {
            return clock.TotalSeconds;
        }

        // Only dates that start with the year: 01/02/2024 means different days in different countries.
        return text is [_, _, _, _, '-' or '/', ..]
            && DateTimeOffset.TryParse(text, culture, DateTimeStyles.AssumeUniversal, out var moment)
                ? (moment - DateTimeOffset.UnixEpoch).TotalSeconds
                : throw table.Error(column, "is not seconds, hh:mm:ss or yyyy-mm-dd hh:mm:ss");
    }
}
