using System.Globalization;

namespace ChangeDetection.Formats.Tables;

/// <summary>Reads tracks from a table whose header names its columns.</summary>
internal static class NamedTrackRows
{
    private const string Advice = " Name the table's own columns with --columns, as in --columns id=player,x=east.";

    private static readonly Column Corner = new("bb_left", "left");

    private static readonly Column Depth =
        new("z", "cz", "center_z", "centre_z", "centroid_z", "z_center", "pos_z", "position_z");

    private static readonly Dictionary<string, Column> Usual = new()
    {
        ["frame"] = new("frame", "frame_id", "frame_number", "frame_no", "frame_index", "frame_idx", "frame_num"),
        ["id"] = new("id", "track_id", "tracker_id", "object_id", "track", "object", "particle", "player", "landmark"),
        ["x"] = new(
            "x", "cx", "center_x", "centre_x", "centroid_x", "x_center", "pos_x", "position_x", "bb_left", "left"),
        ["y"] = new(
            "y", "cy", "center_y", "centre_y", "centroid_y", "y_center", "pos_y", "position_y", "bb_top", "top"),
        ["time"] = new("time", "time_s", "seconds", "time_ms", "timestamp", "timestamp_ms"),
        ["width"] = new("width", "w", "bb_width"),
        ["height"] = new("height", "h", "bb_height"),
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
        var isCorner = Corner.IsIn([table.Header[x]]);
        var secondsPerUnit = time >= 0 && Column.Key(table.Header[time]) is [.., 'm', 's'] ? 1e-3 : 1;
        while (table.Read())
        {
            var place = TrackPlace.Read(table, x, y, width, height);
            yield return new TrackRow(
                table.Line,
                table.WholeNumber(frame),
                time < 0 ? double.NaN : Seconds(table, time, secondsPerUnit),
                id < 0 ? null : place is null ? table.Text(id) : table.RequiredText(id),
                isCorner ? place?.FromCorner() : place)
            {
                Z = table.Text(z),
                IsWallTime = IsWallTime(table.Text(time)),
            };
        }
    }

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
