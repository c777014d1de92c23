using System.Numerics;
using ChangeDetection.Shape;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// Where one object has lately been. Its path's landmarks are a fixed distance apart, so that their shape says how
/// it turns and nothing of its pace.
/// </summary>
/// <param name="usualLength">The scene's usual length, which stands in for that of a point or a fragment.</param>
/// <param name="settings">Its spacings and radii.</param>
internal sealed class Trajectory(double usualLength, TrajectorySettings settings)
{
    private const int MostLandmarks = 8;
    private const int FewestLandmarks = 5;

    private static readonly PreShape[] StraightLines =
    [
        .. Enumerable.Range(FewestLandmarks, MostLandmarks - FewestLandmarks + 1)
            .Select(count => PreShape.Of([.. Enumerable.Range(0, count).Select(i => new Complex(i, 0))])),
    ];

    private readonly List<(double Time, Complex Point)> _landmarks = [];
    private readonly List<(double Time, Complex Point)> _history = [];
    private readonly JumpGate _jumps = new(settings.JumpGate);
    private Complex _position;
    private Complex _jumped;
    private double _length;
    private double _doubtedAt = double.NegativeInfinity;
    private double _time = double.NaN;

    public SeenObject Seen { get; private set; }

    /// <summary>The time since it was seen before.</summary>
    public double Step { get; private set; }

    /// <summary>Whether it has come far enough for its path to have a shape.</summary>
    public bool HasShape => _landmarks.Count >= FewestLandmarks;

    /// <summary>Its path's full Procrustes distance from a straight line, on a scale of logarithms from 0.</summary>
    public double PathDistance { get; private set; }

    /// <summary>When the path that has that shape began.</summary>
    public double PathStart => _landmarks[0].Time;

    /// <summary>For how many seconds it has been on this spot.</summary>
    public double Stop { get; private set; }

    /// <summary>For how many seconds it has been within a few lengths of here.</summary>
    public double Loiter { get; private set; }

    public void Update(SeenObject seen, double time)
    {
        var centroid = new Complex(seen.X, seen.Y);
        var length = seen.Has(Measured.Box) ? Math.Max(Math.Sqrt(seen.Box.Area), usualLength / 2) : usualLength;
        Step = double.IsNaN(_time) ? 0 : time - _time;
        _length = Step == 0 ? length : double.Lerp(length, _length, Math.Exp(-Step / 2));

        // A centroid jumps when blobs merge or split, so in video the path is summed from the flow.
        var weight = seen.Measures.SmoothedFlowWeight;
        var flow = seen.Measures.SmoothedVelocity * Math.Min(1, weight * weight);
        _position = seen.Has(Measured.Flow)
            ? _position + (new Complex(flow.X, flow.Y) * Step)
            : Unjumped(centroid);
        (Seen, _time) = (seen, time);
        _doubtedAt = seen.Measures is { IsCrowded: true } or { IsAtEdge: true } ? time : _doubtedAt;
        if (_landmarks.Count == 0 || (_position - _landmarks[^1].Point).Magnitude >= settings.Spacing * _length)
        {
            AddLandmark();
        }

        if (_history.Count == 0 || time - _history[^1].Time >= settings.HistoryInterval)
        {
            AddToHistory(centroid);
        }
    }

    /// <summary>In degrees: the net change of heading along the path, and the sum of its turns either way.</summary>
    public (double Net, double Total) Turning()
    {
        var steps = _landmarks.Zip(_landmarks.Skip(1), (from, to) => to.Point - from.Point).ToList();
        var turns = steps
            .Zip(steps.Skip(1), (before, after) => double.RadiansToDegrees((after / before).Phase)).ToList();
        return (Math.Abs(turns.Sum()), turns.Sum(Math.Abs));
    }

    private Complex Unjumped(Complex centroid)
    {
        var velocity = Step > 0 ? (centroid - new Complex(Seen.X, Seen.Y)) / Step : 0;
        _jumped += (velocity - _jumps.Filter(velocity)) * Step;
        return centroid - _jumped;
    }

    private void AddLandmark()
    {
        // Two who pass each other may swap identities, and so may one who leaves the view and one who enters it there.
        // Either looks like turning back, but neither excuses a path that was winding already.
        if (_landmarks is [.., var before, var last]
            && !(HasShape && Turning().Total > 90)
            && _doubtedAt > last.Time - settings.IdentitySwitchTime
            && Math.Abs(((_position - last.Point) / (last.Point - before.Point)).Phase) > Math.PI / 3)
        {
            _landmarks.Clear();
        }

        _landmarks.Add((_time, _position));
        _landmarks.RemoveRange(0, Math.Max(0, _landmarks.Count - MostLandmarks));
        if (HasShape && PreShape.TryCreate(EvenlySpaced(), out var shape))
        {
            var distance = Procrustes.FullDistance(shape, StraightLines[_landmarks.Count - FewestLandmarks]);
            PathDistance = Math.Log(1 + (distance / settings.Sway));
        }
    }

    // A fast object overshoots the spacing, by more in one frame than in another.
    private Complex[] EvenlySpaced()
    {
        var points = new Complex[_landmarks.Count];
        for (var i = 1; i < points.Length; i++)
        {
            var step = _landmarks[i].Point - _landmarks[i - 1].Point;
            points[i] = points[i - 1] + (step / step.Magnitude);
        }

        return points;
    }

    private void AddToHistory(Complex centroid)
    {
        _history.Add((_time, centroid));
        (Stop, _) = Within(settings.StopRadius, centroid);
        (Loiter, var first) = Within(settings.LoiterRadius, centroid);

        // A position outside the wider circle may come back into it as the object wanders, so a few are kept.
        _history.RemoveRange(0, Math.Max(Math.Max(0, first - 40), _history.Count - settings.MaxHistory));
    }

    private (double Seconds, int First) Within(double radius, Complex centre)
    {
        var first = _history.Count - 1;
        while (first > 0 && Landmarks.SquaredLength(_history[first - 1].Point - centre) < Math.Pow(radius * _length, 2))
        {
            first--;
        }

        return (_time - _history[first].Time, first);
    }
}
