namespace ChangeDetection.Activity.Regions;

/// <summary>The latest unlikeness of each window, and its recent change.</summary>
internal sealed class RegionFilter(RegionSettings settings)
{
    // In seconds: the most that one frame stands for, as after a hole or a quiet spell.
    private const double LongestStep = 0.6;

    private double? _time;

    public double[] Unlikeness { get; } = new double[RegionGrid.Windows];

    public double[] Change { get; } = new double[RegionGrid.Windows];

    /// <summary>The seconds that the last such frame stands for.</summary>
    public double Step { get; private set; }

    /// <summary>Returns whether the frame has a <see cref="RegionGrid"/>.</summary>
    public bool Update(Snapshot snapshot)
    {
        if (snapshot.Features.Get(RegionGrid.Feature) is not { } grid)
        {
            return false;
        }

        (Step, _time) = (Math.Min(snapshot.Time - _time ?? 0, LongestStep), snapshot.Time);
        var rate = 1 - Math.Exp(-Step / settings.ChangeMemory);
        for (var window = 0; window < RegionGrid.Windows; window++)
        {
            Unlikeness[window] = grid.Unlikeness[window] / (double)byte.MaxValue;
            Change[window] = double.Lerp(Change[window], grid.Change[window] / (double)byte.MaxValue, rate);
        }

        return true;
    }
}
