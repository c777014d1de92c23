namespace ChangeDetection.Formats.Tables;

/// <summary>The sizes past which a text input is refused. They are listed in docs/tables.md.</summary>
internal static class TableLimits
{
    public const int LineCharacters = 1_000_000;
    public const int FieldCharacters = 65_536;
    public const int LinesAboveHeader = 100;
    public const int ObjectsInFrame = 2_000;
    public const int TextIds = 1_000_000;
    public const int UnsortedRows = 20_000_000;
    public const int JsonBytes = 256 << 20;

    /// <summary>Over 90 hours at 30 frames a second. A longer gap is a time stamp in the frame column.</summary>
    public const int EmptyFramesInARow = 10_000_000;

    /// <summary>Squares and sums of squares of coordinates stay far from overflow.</summary>
    public const double Coordinate = 1e12;
}
