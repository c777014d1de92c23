namespace ChangeDetection.Review.Report;

/// <summary>
/// Where an incident's object was over time, for the page to point at it. It thins itself as it grows, so that an
/// incident of any length takes little room.
/// </summary>
internal sealed class BoxTrail
{
    private const int MostPoints = 200;

    private List<double[]> _points = [];
    private double[]? _latest;

    // In seconds: the least time between two points.
    private double _step = 0.25;

    /// <summary>Each is a time, then left, top, width and height.</summary>
    public IReadOnlyList<double[]> Points => _latest is null ? _points : [.. _points, _latest];

    /// <summary>Adds the box around a frame's objects, if it has any. Times must rise.</summary>
    public void Add(double time, IEnumerable<Box> objects)
    {
        if (objects.ToList() is not [_, ..] boxes)
        {
            return;
        }

        var (left, top) = (boxes.Min(box => box.X), boxes.Min(box => box.Y));
        double[] box = [left, top, boxes.Max(box => box.Right) - left, boxes.Max(box => box.Bottom) - top];
        _latest = [Math.Round(time, 2), .. box.Select(side => Math.Round(side))];
        if (_points is [.., var last] && time - last[0] < _step)
        {
            return;
        }

        _points.Add(_latest);
        _latest = null;
        if (_points.Count > MostPoints)
        {
            (_points, _step) = ([.. _points.Where((_, i) => i % 2 == 0)], 2 * _step);
        }
    }
}
