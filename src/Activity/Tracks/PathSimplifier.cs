namespace ChangeDetection.Activity.Tracks;

/// <summary>
/// Douglas and Peucker's simplification, with the error measured at equal times, so that stops and changes of pace are
/// kept as well as turns.
/// </summary>
internal static class PathSimplifier
{
    /// <summary>In fractions of the view: the furthest that a place may be from the simplified path.</summary>
    public const double Tolerance = 0.003;

    // A box's size only sets margins, and flickers with each step.
    private const double SizeWeight = 0.2;

    public static List<PathPoint> Simplify(IReadOnlyList<PathPoint> path)
    {
        var kept = new List<PathPoint> { path[0] };
        var ends = new Stack<int>(path.Count > 1 ? [path.Count - 1] : []);
        for (var from = 0; ends.TryPeek(out var to);)
        {
            var (worst, error) = (0, Tolerance);
            for (var i = from + 1; i < to; i++)
            {
                var own = Error(path[i], path[from].Towards(path[to], path[i].Time));
                (worst, error) = own > error ? (i, own) : (worst, error);
            }

            if (worst > 0)
            {
                ends.Push(worst);
            }
            else
            {
                kept.Add(path[from = ends.Pop()]);
            }
        }

        return kept;
    }

    private static double Error(PathPoint seen, PathPoint drawn) => Math.Max(
        Math.Max(Math.Abs(seen.X - drawn.X), Math.Abs(seen.Y - drawn.Y)),
        SizeWeight * Math.Max(Math.Abs(seen.Width - drawn.Width), Math.Abs(seen.Height - drawn.Height)));
}
