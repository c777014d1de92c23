namespace ChangeDetection.Formats.Models;

/// <summary>Finds the whole view in a model's units, of which the points of rules and tracks are fractions.</summary>
internal static class ViewExtent
{
    // The points of a scene's grid that lie beyond the furthest position, on each side.
    private const int GridMargin = 4;

    /// <summary>
    /// That of its video, or else a guess from where its tables' objects went; null if it cannot say.
    /// </summary>
    public static Box? Of(StoredModel model) => model.View is { } view ? new Box(0, 0, view.Width, view.Height)
        : model.Scene?.Scale.Grid is { } grid ? Around(new Box(
            grid.Left + (GridMargin * grid.Spacing),
            grid.Top + (GridMargin * grid.Spacing),
            (grid.Columns - 1 - (2 * GridMargin)) * grid.Spacing,
            (grid.Rows - 1 - (2 * GridMargin)) * grid.Spacing))
        : null;

    /// <summary>
    /// A guess from the extent of some objects. Pixels count from the corner, but a map's origin is far off.
    /// </summary>
    public static Box Around(Box extent)
    {
        var side = Math.Max(Math.Max(extent.Width, extent.Height), 1e-6);
        var (left, top) = Math.Max(extent.X, extent.Y) <= 2 * side
            ? (extent.X < -side / 10 ? extent.X : 0, extent.Y < -side / 10 ? extent.Y : 0)
            : (extent.X, extent.Y);
        return new Box(left, top, Math.Max(extent.Right - left, side / 10), Math.Max(extent.Bottom - top, side / 10));
    }
}
