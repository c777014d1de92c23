namespace ChangeDetection.Activity.Posture;

/// <summary>
/// Places on the ground. An outline is placed by its lowest point, which sets how large it should look. Each place has
/// a second cell for outlines that the edge of the frame cuts, which are of any height.
/// </summary>
internal static class FootGrid
{
    public const int Cells = 2 * Places;

    private const int Columns = 12;
    private const int Rows = 12;
    private const int Places = Columns * Rows;

    /// <param name="seen">The object.</param>
    /// <param name="width">The view's width.</param>
    /// <param name="height">Its height.</param>
    public static int CellOf(in SeenObject seen, double width, double height) =>
        (seen.Measures.IsAtEdge ? Places : 0)
        + ((int)Math.Clamp(seen.Box.Bottom * Rows / height, 0, Rows - 1) * Columns)
        + (int)Math.Clamp(seen.X * Columns / width, 0, Columns - 1);

    /// <summary>The sums of all the cells.</summary>
    public static double[] Total(float[][] sums) => Weighted(sums, _ => 1);

    /// <summary>The sums of like cells around one, with Gaussian weights of the given widths in cells.</summary>
    public static double[] Around(float[][] sums, int cell, double across, double down) => Weighted(sums, other =>
    {
        var x = ((other % Columns) - (cell % Columns)) / across;
        var y = ((other / Columns) - (cell / Columns)) / down;
        return other / Places == cell / Places ? Math.Exp(-((x * x) + (y * y)) / 2) : 0;
    });

    private static double[] Weighted(float[][] sums, Func<int, double> weightOf)
    {
        var total = new double[PostureSums.Length];
        for (var cell = 0; cell < Cells; cell++)
        {
            var weight = sums[cell] is [] ? 0 : weightOf(cell);
            for (var i = 0; i < sums[cell].Length && weight > 1e-6; i++)
            {
                total[i] += weight * sums[cell][i];
            }
        }

        return total;
    }
}
