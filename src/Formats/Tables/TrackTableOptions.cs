namespace ChangeDetection.Formats.Tables;

/// <summary>What a table of tracks may not say for itself.</summary>
internal sealed record TrackTableOptions
{
    private static readonly string[] Roles =
        ["frame", "id", "x", "y", "time", "width", "height", "right", "bottom", "label"];

    /// <summary>The frame rate of a table that has no time column.</summary>
    public double FramesPerSecond { get; init; } = 25;

    /// <summary>The user's heading for each role; "none" says that the table has no such column.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>A DeepLabCut landmark below this likelihood is missing. It is that program's default cut-off.</summary>
    public double LeastLikelihood { get; init; } = 0.6;

    /// <summary>Reads a list such as "id=player,x=east".</summary>
    /// <exception cref="FormatException">The list is not of that form.</exception>
    public static IReadOnlyDictionary<string, string> ParseColumns(string list)
    {
        var columns = new Dictionary<string, string>();
        foreach (var pair in list.Split(',', StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [var role, { Length: > 0 } heading]
                || !Roles.Contains(Column.Key(role))
                || !columns.TryAdd(Column.Key(role), heading))
            {
                throw new FormatException(
                    $"{Table.Quote(pair)} is not ROLE=HEADING with a new role from {string.Join(", ", Roles)}.");
            }
        }

        return columns;
    }
}
