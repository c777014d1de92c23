namespace ChangeDetection.Formats.Tables;

/// <summary>One object in one frame as a table gives it, or word of a frame with nothing seen.</summary>
/// <param name="Line">The line that it came from.</param>
/// <param name="Frame">From 0.</param>
/// <param name="Time">Seconds on the table's own clock, or NaN.</param>
/// <param name="Id">The identity as written; null for a detection that has none.</param>
/// <param name="Place">Where the object is; null when it was not seen.</param>
internal readonly record struct TrackRow(int Line, int Frame, double Time, string? Id, TrackPlace? Place)
{
    /// <summary>A third coordinate as written, which is not used; empty if there is none.</summary>
    public string Z { get; init; } = "";

    /// <summary>What the object is, such as "person"; null if the row does not say.</summary>
    public string? Label { get; init; }

    /// <summary>The file that it came from, where a table has several.</summary>
    public string? File { get; init; }

    /// <summary>Whether its time is a date and a time of day with no zone.</summary>
    public bool IsWallTime { get; init; }
}

/// <summary>A centroid, with a size of 0 when the table gives none.</summary>
internal readonly record struct TrackPlace(double X, double Y, double Width, double Height)
{
    /// <summary>Reads a place from the current row; null when a coordinate is missing.</summary>
    public static TrackPlace? Read(Table table, int x, int y, int width = -1, int height = -1) =>
        table.IsMissing(x) || table.IsMissing(y)
            ? null
            : new TrackPlace(Coordinate(table, x), Coordinate(table, y), Size(table, width), Size(table, height));

    /// <summary>The place meant, when the table's x and y are a box's top left corner.</summary>
    public TrackPlace FromCorner() => this with { X = X + (Width / 2), Y = Y + (Height / 2) };

    /// <summary>The same, when the columns given hold the opposite corner.</summary>
    public TrackPlace FromCorners(Table table, int right, int bottom) =>
        (this with { Width = Side(table, right, X), Height = Side(table, bottom, Y) }).FromCorner();

    public Box ToBox() => Box.Around(X, Y, Width, Height);

    private static double Coordinate(Table table, int column) =>
        table.Number(column) is >= -TableLimits.Coordinate and <= TableLimits.Coordinate and var value
            ? value
            : throw table.Error(column, $"is beyond the limit of {TableLimits.Coordinate:0e0}");

    private static double Side(Table table, int column, double from) =>
        Coordinate(table, column) - from is >= 0 and var side
            ? side
            : throw table.Error(column, "is less than the box's other corner");

    private static double Size(Table table, int column) =>
        table.IsMissing(column) ? 0
        : Coordinate(table, column) is >= 0 and var size ? size
        : throw table.Error(column, "is a negative size");
}
