using System.Runtime.CompilerServices;

namespace ChangeDetection.Activity;

/// <summary>
/// What overlapping windows of a frame show, whatever objects were found in it. A frame has this about four times a
/// second. Each value is a byte, of which 255 stands for 1.
/// </summary>
internal struct RegionGrid
{
    public const int Columns = 14;
    public const int Rows = 10;
    public const int Windows = Columns * Rows;

    /// <summary>A window is so many steps of the grid wide and high.</summary>
    public const int Side = 3;

    /// <summary>The share of each window's edges that differ from the learned view's.</summary>
    public Values Unlikeness;

    /// <summary>The change of its log brightness since the last such frame.</summary>
    public Values Change;

    public static Feature<RegionGrid> Feature { get; } = new("regions");

    /// <summary>A window and those around it.</summary>
    public static IEnumerable<int> Around(int window) =>
        from y in Enumerable.Range((window / Columns) - 1, 3)
        from x in Enumerable.Range((window % Columns) - 1, 3)
        where x is >= 0 and < Columns && y is >= 0 and < Rows
        select (y * Columns) + x;

    [InlineArray(Windows)]
    public struct Values
    {
        private byte _first;
    }
}
