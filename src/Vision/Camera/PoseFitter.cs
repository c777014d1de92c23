using System.Numerics;
using System.Runtime.InteropServices;

namespace ChangeDetection.Vision.Camera;

/// <summary>Fits a camera's pose to how far some points have moved, by medians, since many are mistaken.</summary>
internal sealed class PoseFitter
{
    // A roll is believed if it takes away this share of the points' disagreement.
    private const float LeastGain = 0.25f;

    private readonly List<(Vector2 Place, Vector2 Shift)> _points = [];
    private readonly List<float> _values = [];

    public void Clear() => _points.Clear();

    /// <summary>Takes a point's place from the view's centre, and how far it has moved.</summary>
    public void Add(Vector2 place, Vector2 shift) => _points.Add((place, shift));

    /// <summary>There must be a point.</summary>
    /// <param name="leastRoll">In radians: a smaller one is taken for none.</param>
    public CameraPose Fit(float leastRoll)
    {
        var level = WithRoll(0);
        var roll = MedianRoll();
        return Math.Abs(roll) >= leastRoll && WithRoll(roll) is var rolled
            && Disagreement(rolled) < (1 - LeastGain) * Disagreement(level)
            ? rolled
            : level;
    }

    // The points come in the order of the view's rows, so those half the list apart are far from each other.
    private float MedianRoll()
    {
        _values.Clear();
        foreach (var apart in (ReadOnlySpan<int>)[_points.Count / 2, _points.Count / 3])
        {
            for (var i = 0; i < _points.Count && apart > 2; i++)
            {
                var (from, to) = (_points[i], _points[(i + apart) % _points.Count]);
                var line = to.Place - from.Place;
                _values.Add(Vector2.Cross(line, to.Shift - from.Shift) / line.LengthSquared());
            }
        }

        return _values.Count > 0 ? Median() : 0;
    }

    private CameraPose WithRoll(float roll)
    {
        var turn = new CameraPose(default, roll);
        return turn with { Shift = new Vector2(MedianOf(turn, axis: 0), MedianOf(turn, axis: 1)) };
    }

    private float MedianOf(CameraPose turn, int axis)
    {
        _values.Clear();
        foreach (var (place, shift) in _points)
        {
            _values.Add((shift - turn.ShiftAt(place))[axis]);
        }

        return Median();
    }

    private float Disagreement(CameraPose pose)
    {
        _values.Clear();
        foreach (var (place, shift) in _points)
        {
            _values.Add(Vector2.Distance(shift, pose.ShiftAt(place)));
        }

        return Median();
    }

    private float Median()
    {
        CollectionsMarshal.AsSpan(_values).Sort();
        return _values[_values.Count / 2];
    }
}
