namespace ChangeDetection.Activity.Scene;

/// <summary>Adds whole rows and columns to a grid of places, where new footage goes beyond the old.</summary>
internal static class GridGrowth
{
    // Half as many again as a new grid may have. It bounds the size of a model.
    private const int MostAcross = 84;

    // In grid points, as a new grid has them: the outermost must have seen nothing.
    private const int Margin = 4;

    public static PlaceGrid Covering(this PlaceGrid grid, IEnumerable<SeenObject> objects)
    {
        double left = 0, top = 0, right = 0, bottom = 0;
        foreach (var seen in objects.Where(seen => seen.IsBelieved))
        {
            var (column, row) = ((seen.X - grid.Left) / grid.Spacing, (seen.Y - grid.Top) / grid.Spacing);
            (left, right) = (Math.Max(left, Margin - column), Math.Max(right, column + Margin + 1 - grid.Columns));
            (top, bottom) = (Math.Max(top, Margin - row), Math.Max(bottom, row + Margin + 1 - grid.Rows));
        }

        var (before, columns) = Grown(grid.Columns, left, right);
        var (above, rows) = Grown(grid.Rows, top, bottom);
        return new PlaceGrid(
            grid.Left - (before * grid.Spacing), grid.Top - (above * grid.Spacing), grid.Spacing, columns, rows);
    }

    public static bool Holds(this PlaceGrid grid, SeenObject seen) =>
        (seen.X - grid.Left) / grid.Spacing is >= 0 and var column && column < grid.Columns
        && (seen.Y - grid.Top) / grid.Spacing is >= 0 and var row && row < grid.Rows;

    /// <summary>The same sums on a grid that covers their own.</summary>
    public static SceneStatistics On(this SceneStatistics scene, PlaceGrid grid) => scene with
    {
        Scale = scene.Scale with { Grid = grid },
        ByPlace = scene.ByPlace.ToDictionary(pair => pair.Key, pair => new PlaceSums(
            Moved(pair.Value.Weight, scene.Scale.Grid, grid),
            Moved(pair.Value.Sum, scene.Scale.Grid, grid),
            Moved(pair.Value.Squares, scene.Scale.Grid, grid))),
    };

    private static (int Before, int Count) Grown(int count, double before, double after)
    {
        var share = Math.Min(1, Math.Max(0, MostAcross - count) / Math.Max(1, before + after));
        return ((int)(share * before), count + (int)(share * before) + (int)(share * after));
    }

    /// <summary>Values at the points of one grid, on another that covers it.</summary>
    public static T[] Moved<T>(T[] values, PlaceGrid from, PlaceGrid to)
    {
        var left = (int)Math.Round((from.Left - to.Left) / to.Spacing);
        var top = (int)Math.Round((from.Top - to.Top) / to.Spacing);
        var moved = new T[values.Length == 0 ? 0 : to.Columns * to.Rows];
        foreach (var (row, own) in values.Chunk(from.Columns).Index())
        {
            own.CopyTo(moved, ((top + row) * to.Columns) + left);
        }

        return moved;
    }
}
