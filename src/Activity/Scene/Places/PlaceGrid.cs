namespace ChangeDetection.Activity.Scene;

/// <summary>
/// Points spread evenly over the part of the view where things move. Values between them are blended.
/// </summary>
/// <param name="Left">Where the first column is.</param>
/// <param name="Top">Where the first row is.</param>
/// <param name="Spacing">The distance between neighbours.</param>
/// <param name="Columns">How many across.</param>
/// <param name="Rows">How many down.</param>
internal sealed record PlaceGrid(double Left, double Top, double Spacing, int Columns, int Rows)
{
    // Points beyond the furthest training position, so that the outermost have seen nothing.
    private const int Margin = 4;
    private const double MostAcross = 48;
    private const double FewestAcross = 10;

    /// <summary>A grid over the extent, as near to the wanted spacing as keeps it a sensible size.</summary>
    public static PlaceGrid Over(Box extent, double spacing)
    {
        var side = Math.Max(extent.Width, extent.Height);
        spacing = Math.Clamp(spacing, side / MostAcross, side / FewestAcross);
        return new PlaceGrid(
            extent.X - (Margin * spacing),
            extent.Y - (Margin * spacing),
            spacing,
            (int)Math.Ceiling(extent.Width / spacing) + (2 * Margin) + 1,
            (int)Math.Ceiling(extent.Height / spacing) + (2 * Margin) + 1);
    }

    /// <summary>The place of a position. One outside the grid takes the nearest edge.</summary>
    public Place Locate(double x, double y)
    {
        var column = Math.Clamp((x - Left) / Spacing, 0, Columns - 1.001);
        var row = Math.Clamp((y - Top) / Spacing, 0, Rows - 1.001);
        return new Place(((int)row * Columns) + (int)column, Columns, (float)(column % 1), (float)(row % 1));
    }
}
