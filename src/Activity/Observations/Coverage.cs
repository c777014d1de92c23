namespace ChangeDetection.Activity;

/// <summary>The grid on which a snapshot says how much of the view its objects cover.</summary>
internal static class Coverage
{
    public const int Columns = 32;
    public const int Rows = 24;
    public const int Cells = Columns * Rows;

    /// <summary>The value of a cell that is wholly covered.</summary>
    public const float Full = byte.MaxValue;

    /// <summary>A view that was seen, with nothing in it.</summary>
    public static byte[] Empty { get; } = new byte[Cells];
}
