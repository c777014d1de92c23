using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Activity.Rules;

/// <summary>
/// Applies a condition to one track, a point at a time. Live tracks and stored ones both go through it.
/// </summary>
internal sealed class VisitFinder
{
    // In the object's sizes, and at least in the view's heights. Someone who hovers on an edge stays within this.
    private const double Margin = 0.3;
    private const double LeastMargin = 0.03;

    // In seconds: for how long an object must be beyond that margin to have left. A box jumps when two merge.
    private const double Leaving = 1;

    // In seconds: for how long a crossing waits for its object to be named, or to prove real.
    private const double Naming = 5;

    // In seconds. A stored path is walked as frames would come, and in longer steps where no edge can be stepped over.
    private const double Step = 0.1;
    private const double LongStep = 1;
    private const int MostSteps = 100;

    // In seconds, for the rounding of times.
    private const double Slack = 1e-6;

    private readonly Condition _condition;
    private readonly RuleSet _rules;
    private readonly Zone? _zone;
    private readonly double _aspect;
    private readonly CrossingFinder? _crossings;
    private (double Start, double Seconds, double LastNear)? _stay;
    private (PathPoint At, Side Direction, double Cleared)? _crossing;
    private double? _lastInside;

    /// <param name="condition">What it must do.</param>
    /// <param name="rules">They have its zone and its line, and the zones to ignore.</param>
    /// <param name="aspect">The view's width over its height.</param>
    public VisitFinder(Condition condition, RuleSet rules, double aspect)
    {
        (_condition, _rules, _aspect, _zone) = (condition, rules, aspect, rules.ZoneNamed(condition.In));
        _crossings = rules.LineNamed(condition.Crosses) is { } line ? new CrossingFinder(line, aspect) : null;
    }

    /// <summary>The visit that is under way, or the last crossing.</summary>
    public Visit? Current { get; private set; }

    /// <summary>Every visit on a stored path.</summary>
    /// <param name="path">The track's.</param>
    /// <param name="label">Its label.</param>
    /// <param name="wallAt">What a clock on the wall showed at a time on the path.</param>
    public List<Visit> Walk(IReadOnlyList<PathPoint> path, string? label, Func<double, DateTime?> wallAt)
    {
        var visits = new List<Visit>();
        for (var i = 0; i < path.Count; i++)
        {
            var (from, to) = (path[Math.Max(0, i - 1)], path[i]);
            var isNearEdge = _rules.Zones.Any(zone =>
                (ReferenceEquals(zone, _zone) || _rules.IsIgnored(zone)) && zone.IsNear(from, to));
            var steps =
                (int)Math.Clamp(Math.Round((to.Time - from.Time) / (isNearEdge ? Step : LongStep)), 1, MostSteps);
            for (var step = 1; step <= steps; step++)
            {
                var point = from.Towards(to, double.Lerp(from.Time, to.Time, (double)step / steps));
                if (Update(point, label, _condition.When is null ? null : wallAt(point.Time)))
                {
                    visits.Add(default);
                }

                if (Current is { } visit)
                {
                    visits[^1] = visit;
                }
            }
        }

        return visits;
    }

    /// <summary>Takes the track's next point. Returns true if a new visit meets the condition there.</summary>
    /// <param name="point">Where it is.</param>
    /// <param name="label">What it is, so far.</param>
    /// <param name="wall">What a clock on the wall shows.</param>
    /// <param name="counts">False to follow it, but wait with any visit until it has proved real.</param>
    public bool Update(PathPoint point, string? label, DateTime? wall, bool counts = true)
    {
        var isInside = Stay(point);
        var isReady = counts && _stay?.Seconds >= _condition.MinSeconds - Slack
            && _condition.Allows(label)
            && _condition.Allows(wall);
        if (_crossings is not null)
        {
            return Cross(point, isReady);
        }

        var isNew = Current is null && isReady && isInside;
        Current = _stay is var (start, _, end) && (isNew || Current is not null)
            ? new Visit(start, Current?.Met ?? point.Time, end)
            : null;
        return isNew;
    }

    /// <summary>
    /// Whether an object with no path would meet the condition, if it had been at a place for a while.
    /// </summary>
    public bool WouldHold(PathPoint point, double seconds, string? label, DateTime? wall) =>
        _crossings is null && IsInside(point) && seconds >= _condition.MinSeconds
        && _condition.Allows(label) && _condition.Allows(wall);

    private bool IsInside(PathPoint point) =>
        new Spot(point.X, point.Y) is var spot && _zone?.Contains(spot) != false && !_rules.IsIgnored(spot);

    // With no zone, a track is one stay, however often it passes through what is ignored.
    private bool Stay(PathPoint point)
    {
        var (time, isInside) = (point.Time, IsInside(point));
        if (isInside)
        {
            _stay = (_stay?.Start ?? time, (_stay?.Seconds ?? 0) + (time - _lastInside ?? 0), time);
        }
        else if (_zone is not null && _stay is { } stay)
        {
            var distance = _zone.DistanceTo(new Spot(point.X, point.Y), _aspect);
            _stay = distance <= Math.Max(LeastMargin, Margin * point.Size(_aspect)) ? stay with { LastNear = time }
                : time - stay.LastNear > Leaving ? null
                : stay;
        }

        _lastInside = isInside ? time : null;
        return isInside;
    }

    private bool Cross(PathPoint point, bool isReady)
    {
        if (_crossings!.Update(point) is var (at, side) && (_condition.Direction ?? side) == side && IsInside(at))
        {
            _crossing = (at, side, point.Time);
        }

        if (!isReady
            || _crossing is not var (cut, direction, cleared)
            || point.Time - cleared > Math.Max(Naming, _condition.MinSeconds))
        {
            return false;
        }

        (Current, _crossing) = (new Visit(cut.Time, point.Time, cleared, direction), null);
        return true;
    }
}
