using System.Numerics;

namespace ChangeDetection.Activity.Alarms;

/// <summary>Where an object that caused an alarm was last seen. It is followed while its track lasts.</summary>
internal sealed class Sighting
{
    // In seconds: the time constant of the velocity.
    private const double Smoothing = 0.5;

    private SeenObject _seen;
    private Box _extent;
    private Complex _velocity;
    private double _time;

    /// <param name="seen">The object.</param>
    /// <param name="snapshot">The frame in which it was blamed.</param>
    /// <param name="earlier">The incident's sightings until now, one of which may be of the same object.</param>
    public Sighting(SeenObject seen, Snapshot snapshot, IEnumerable<Sighting> earlier)
    {
        var same = earlier.FirstOrDefault(other => other._seen.Id == seen.Id);
        var flow = seen.Measures.SmoothedVelocity;
        _velocity = same?._velocity ?? new Complex(flow.X, flow.Y);
        (_seen, _extent, _time) = (seen, WholeOf(seen, snapshot), snapshot.Time);
    }

    /// <summary>When it was last seen.</summary>
    public double Time => _time;

    public double Area => _extent.Area;

    /// <summary>Whether it had come by moving, and was last seen at the edge of the view.</summary>
    public bool IsLeaving => _seen is { HasArrived: true, Measures.IsAtEdge: true };

    public void Follow(Snapshot snapshot, IncidentSettings settings)
    {
        var elapsed = snapshot.Time - _time;
        if (elapsed > settings.Gap || elapsed <= 0)
        {
            return;
        }

        var candidates = snapshot.Segments.Where(seen => seen.Key == _seen.Key).Concat(snapshot.Objects.Where(HasIdOf));
        foreach (var seen in candidates.Take(1))
        {
            var step = new Complex(seen.X - _seen.X, seen.Y - _seen.Y) / elapsed;
            _velocity += (step - _velocity) * (1 - Math.Exp(-elapsed / Smoothing));
            (_seen, _extent, _time) = (seen, WholeOf(seen, snapshot), snapshot.Time);
        }
    }

    public bool HasIdOf(SeenObject seen) => seen.Id == _seen.Id;

    /// <summary>How far an object is from here, or from where this one may have got to; null if out of reach.</summary>
    public double? DistanceTo(SeenObject seen, double time, IncidentSettings settings)
    {
        var offset = new Complex(seen.X - _seen.X, seen.Y - _seen.Y);
        var way = time - _time <= settings.Gap ? _velocity * (time - _time) : 0;
        var gone = way == 0 ? 0 : way * Math.Clamp((offset / way).Real, 0, 1);
        var (left, top) = (_extent.X + gone.Real, _extent.Y + gone.Imaginary);
        var gap = new Complex(
            Math.Max(0, Math.Max(left - seen.Box.Right, seen.Box.X - left - _extent.Width)),
            Math.Max(0, Math.Max(top - seen.Box.Bottom, seen.Box.Y - top - _extent.Height)));
        var reach = Math.Max(
            settings.Reach * Math.Min(LongerSide(_extent), LongerSide(seen.Box)),
            settings.ReachTime * _velocity.Magnitude);
        return gap.Magnitude <= reach ? (offset - gone).Magnitude : null;
    }

    private static double LongerSide(Box box) => Math.Max(box.Width, box.Height);

    // A large object moves in several segments.
    private static Box WholeOf(SeenObject seen, Snapshot snapshot) =>
        snapshot.Objects.Where(whole => whole.Id == seen.Id).DefaultIfEmpty(seen).First().Box;
}
