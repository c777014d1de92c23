namespace ChangeDetection.Activity.Tracks;

/// <summary>
/// Douglas and Peucker's simplification, with the error measured at equal times, so that stops and changes of pace are
/// kept as well as turns.
/// </summary>
internal static class PathSimplifier
{
    // The furthest that a place may be from the simplified path: in the object's sizes, since its box jumps by about
    // this with each stride, and at least in fractions of the view.
    private const double Tolerance = 0.04;
    private const double LeastTolerance = 0.003;

    // A box's size only sets margins, and flickers with each step.
    private const double SizeWeight = 0.2;

    public static List<PathPoint> Simplify(IReadOnlyList<PathPoint> path)
    {
        var kept = new List<PathPoint> { path[0] };
        var ends = new Stack<int>(path.Count > 1 ? [path.Count - 1] : []);
        for (var from = 0; ends.TryPeek(out var to);)
        {
            var (worst, error) = (0, 1.0);
            for (var i = from + 1; i < to; i++)
            {
                var own = Error(path[i], path[from].Towards(path[to], path[i].Time))
                    / Math.Max(LeastTolerance, Tolerance * path[i].Size(aspect: 1));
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
