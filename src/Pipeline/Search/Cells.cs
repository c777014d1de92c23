using ChangeDetection.Activity.Rules;

namespace ChangeDetection.Pipeline.Search;

/// <summary>
/// A grid of 8 by 8 over the view, with a bit for each cell. A path can only meet a zone or a line with which it shares
/// a cell, and the index tests that without reading the path.
/// </summary>
internal static class Cells
{
    private const int Side = 8;

    /// <summary>Those that a line through the points may touch.</summary>
    public static long Along(IReadOnlyList<Spot> points)
    {
        var cells = 0L;
        for (var i = 0; i < points.Count; i++)
        {
            // Each step is shorter than a cell, so the cells around its two ends hold all of it.
            var (from, to) = (points[Math.Max(0, i - 1)], points[i]);
            var steps = (int)Math.Min(4 * Side * (Math.Abs(to.X - from.X) + Math.Abs(to.Y - from.Y)), 16 * Side) + 1;
            for (var step = 0.0; step < steps; step++)
            {
                cells |= Between(Towards(from, to, step / steps), Towards(from, to, (step + 1) / steps));
            }
        }

        return cells;
    }

    /// <summary>Those that a zone's outline touches, and those inside it.</summary>
    public static long Of(Zone zone) => Enumerable.Range(0, Side * Side)
        .Where(cell => zone.Contains(new Spot(((cell % Side) + 0.5) / Side, ((cell / Side) + 0.5) / Side)))
        .Aggregate(Along([.. zone.Points, zone.Points[0]]), (cells, cell) => cells | (1L << cell));

    private static Spot Towards(Spot from, Spot to, double share) =>
        new(double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share));

    private static long Between(Spot from, Spot to)
    {
        var cells = 0L;
        for (var row = Cell(Math.Min(from.Y, to.Y)); row <= Cell(Math.Max(from.Y, to.Y)); row++)
        {
            for (var column = Cell(Math.Min(from.X, to.X)); column <= Cell(Math.Max(from.X, to.X)); column++)
            {
                cells |= 1L << ((row * Side) + column);
            }
        }

        return cells;
    }

    private static int Cell(double fraction) => (int)Math.Clamp(fraction * Side, 0, Side - 1);
}
