namespace ChangeDetection.Activity.Occupancy;

/// <summary>Square parts of the coverage grid, of several sizes and overlapping by half, and the whole of it.</summary>
internal static class Windows
{
    // A cell is occupied once a quarter of it is covered, so that many far things can outweigh one that is near.
    private const int Saturation = 4;

    private static readonly Window[] Each =
    [
        .. from side in (int[])[2, 4, 8, 16]
           from top in Starts(Coverage.Rows, side)
           from left in Starts(Coverage.Columns, side)
           select new Window(left, top, side, side),
        new(0, 0, Coverage.Columns, Coverage.Rows),
    ];

    public static IReadOnlyList<Window> All => Each;

    /// <summary>Writes the occupied area of each window, in cells.</summary>
    public static void Measure(ReadOnlySpan<byte> coverage, Span<float> areas)
    {
        if (!coverage.ContainsAnyExcept((byte)0))
        {
            areas.Clear();
            return;
        }

        const int Stride = Coverage.Columns + 1;
        Span<int> integral = stackalloc int[Stride * (Coverage.Rows + 1)];
        for (var y = 0; y < Coverage.Rows; y++)
        {
            for (int x = 0, row = 0; x < Coverage.Columns; x++)
            {
                row += Math.Min(Saturation * coverage[(y * Coverage.Columns) + x], byte.MaxValue);
                integral[((y + 1) * Stride) + x + 1] = integral[(y * Stride) + x + 1] + row;
            }
        }

        for (var i = 0; i < Each.Length; i++)
        {
            var (left, top, width, height) = Each[i];
            var (upper, lower) = ((top * Stride) + left, ((top + height) * Stride) + left);
            areas[i] = (integral[lower + width] - integral[lower] - integral[upper + width] + integral[upper])
                / Coverage.Full;
        }
    }

    private static IEnumerable<int> Starts(int length, int side) =>
        Enumerable.Range(0, ((length - side) / (side / 2)) + 1).Select(step => step * side / 2);
}

/// <summary>A part of the coverage grid, in cells.</summary>
internal readonly record struct Window(int Left, int Top, int Width, int Height)
{
    /// <summary>The channel that judges it: it is the size of one object, of a group, or of a crowd.</summary>
    public int Channel => Width <= 4 ? OccupancyModel.Place : Width <= 8 ? OccupancyModel.Region : OccupancyModel.Crowd;
}
