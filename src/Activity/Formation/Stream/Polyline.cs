using System.Numerics;
using ChangeDetection.Shape;

namespace ChangeDetection.Activity.Formation;

/// <summary>A line through points, measured by the distance along it. It runs on straight beyond both ends.</summary>
internal sealed class Polyline
{
    private readonly Complex[] _vertices;
    private readonly double[] _distances;

    /// <summary>The vertices must be in at least two places.</summary>
    public Polyline(IReadOnlyList<Complex> vertices)
    {
        _vertices = [.. vertices.Where((vertex, i) => i == 0 || vertex != vertices[i - 1])];
        _distances = new double[_vertices.Length];
        for (var i = 1; i < _vertices.Length; i++)
        {
            _distances[i] = _distances[i - 1] + (_vertices[i] - _vertices[i - 1]).Magnitude;
        }
    }

    public double Length => _distances[^1];

    public Complex At(double along)
    {
        var found = Array.BinarySearch(_distances, along);
        var end = Math.Clamp(found < 0 ? ~found : found, 1, _vertices.Length - 1);
        return _vertices[end - 1] + ((along - _distances[end - 1]) * Heading(end));
    }

    /// <summary>Evenly spaced points from end to end.</summary>
    public Complex[] Divide(int count) => [.. Enumerable.Range(0, count).Select(i => At(Length * i / (count - 1)))];

    /// <summary>How far along the nearest point is; below 0 or above the length for a point beyond an end.</summary>
    public double Along(Complex point)
    {
        var (along, nearest) = (0.0, double.PositiveInfinity);
        for (var end = 1; end < _vertices.Length; end++)
        {
            var relative = (point - _vertices[end - 1]) * Complex.Conjugate(Heading(end));
            var within = Math.Clamp(relative.Real, 0, _distances[end] - _distances[end - 1]);
            var distance = Landmarks.SquaredLength(relative - within);
            if (distance < nearest)
            {
                var isBeyond = relative.Real < 0 ? end == 1 : end == _vertices.Length - 1;
                (along, nearest) = (_distances[end - 1] + (isBeyond ? relative.Real : within), distance);
            }
        }

        return along;
    }

    private Complex Heading(int end) =>
        (_vertices[end] - _vertices[end - 1]) * (1 / Math.Max(_distances[end] - _distances[end - 1], 1e-300));
}
