namespace ChangeDetection.Activity.Posture;

/// <summary>
/// Places on the ground. An outline is placed by its lowest point, which sets how large it should look.
/// </summary>
internal static class FootGrid
{
    public const int Columns = 12;
    public const int Rows = 12;
    public const int Cells = Columns * Rows;

    /// <param name="seen">The object.</param>
    /// <param name="width">The view's width.</param>
    /// <param name="height">Its height.</param>
    public static int CellOf(in SeenObject seen, double width, double height) =>
        ((int)Math.Clamp(seen.Box.Bottom * Rows / height, 0, Rows - 1) * Columns)
        + (int)Math.Clamp(seen.X * Columns / width, 0, Columns - 1);

    /// <summary>The sums around a cell, with Gaussian weights of the given widths in cells.</summary>
    public static double[] Around(float[][] sums, int cell, double across, double down)
    {
        var total = new double[PostureSums.Length];
        for (var other = 0; other < Cells; other++)
        {
            var x = ((other % Columns) - (cell % Columns)) / across;
            var y = ((other / Columns) - (cell / Columns)) / down;
            var weight = Math.Exp(-((x * x) + (y * y)) / 2);
            for (var i = 0; i < sums[other].Length; i++)
            {
                total[i] += weight * sums[other][i];
            }
        }

        return total;
    }
}
