namespace ChangeDetection.Activity.Occupancy;

/// <summary>The recent covered area of every window.</summary>
internal sealed class OccupancyFilter(OccupancySettings settings)
{
    private readonly float[] _now = new float[Windows.All.Count];
    private double _time = double.NaN;

    /// <summary>In cells.</summary>
    public float[] Areas { get; } = new float[Windows.All.Count];

    /// <summary>Returns the seconds that the frame stands for: 0 if it did not show the view.</summary>
    public double Update(Snapshot snapshot)
    {
        var seconds = double.IsNaN(_time) ? 0 : Math.Min(snapshot.Time - _time, settings.Memory);
        _time = snapshot.Time;
        Windows.Measure(snapshot.Coverage ?? Coverage.Empty, _now);
        var rising = (float)Math.Exp(-seconds / settings.Memory);
        var falling = (float)Math.Exp(-seconds / settings.Release);
        for (var i = 0; i < Areas.Length; i++)
        {
            // Without a floor, what has gone would decay through the subnormal numbers, which are slow.
            var area = _now[i] + ((Areas[i] < _now[i] ? rising : falling) * (Areas[i] - _now[i]));
            Areas[i] = area < 1e-6f ? 0 : area;
        }

        return snapshot.Coverage is null ? 0 : seconds;
    }
}
