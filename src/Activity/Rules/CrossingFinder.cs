using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Activity.Rules;

/// <summary>Finds where one track crosses a line. A crossing counts once the object is clear of the line.</summary>
internal sealed class CrossingFinder(Line line, double aspect)
{
    // In the object's sizes, and at least in the view's heights: someone who sways on the line stays within this.
    private const double Margin = 0.15;
    private const double LeastMargin = 0.015;

    private (PathPoint Point, double Right)? _last;
    private Side? _settled;
    private PathPoint? _cut;

    /// <summary>Returns where it met the line and to which side it went, in the frame in which it is clear.</summary>
    public (PathPoint At, Side Direction)? Update(PathPoint point)
    {
        var right = line.Locate(new Spot(point.X, point.Y), aspect).Right;
        if (right == 0)
        {
            return null;
        }

        if (_last is var (before, was) && was > 0 != right > 0)
        {
            var cut = before.Towards(point, double.Lerp(before.Time, point.Time, was / (was - right)));
            _cut = line.Locate(new Spot(cut.X, cut.Y), aspect).Along is >= 0 and <= 1 ? cut : null;
        }

        var side = right > 0 ? Side.Right : Side.Left;
        (_last, _settled) = ((point, right), _settled ?? side);
        if (side == _settled || Math.Abs(right) < Math.Max(LeastMargin, Margin * point.Size(aspect)))
        {
            return null;
        }

        // It may have gone round one end.
        _settled = side;
        return _cut is { } at ? (at, side) : null;
    }
}
