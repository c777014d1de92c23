using System.Numerics.Tensors;

namespace ChangeDetection.Activity.Regions;

/// <summary>Follows how unlike the learned view each window has kept, while it kept changing.</summary>
/// <param name="width">The view's width, in the coordinates of the objects.</param>
/// <param name="height">Its height.</param>
/// <param name="noise">For each window, the change that it shows when nothing is going on.</param>
/// <param name="settings">The settings.</param>
internal sealed class RegionFilter(double width, double height, double[] noise, RegionSettings settings)
{
    /// <summary>
    /// There are two: all activity, and that which no object that came here accounts for, of which far less is normal.
    /// </summary>
    public const int Statistics = 2;

    // In seconds: the most that one frame stands for, as after a hole or a quiet spell.
    private const double LongestStep = 0.6;

    private readonly List<(double Time, double[] Values)> _recent = [];
    private double? _time;

    public double[] Unlikeness { get; } = new double[RegionGrid.Windows];

    /// <summary>Of each window's log brightness, lately.</summary>
    public double[] Change { get; } = new double[RegionGrid.Windows];

    /// <summary>
    /// For each statistic in turn, the active unlikeness that each window has kept up to now. What it has kept for
    /// only a share of <see cref="RegionSettings.Lasting"/> counts by the square of that share.
    /// </summary>
    public double[] Lasting { get; } = new double[Statistics * RegionGrid.Windows];

    /// <summary>The seconds that the last such frame stands for.</summary>
    public double Step { get; private set; }

    /// <summary>From 0 to 1: how much a window is changing.</summary>
    public double ActivityIn(int window) => Math.Clamp((Change[window] - noise[window]) / settings.FullChange, 0, 1);

    public Box BoxOf(int window) =>
        new Box(window % RegionGrid.Columns, window / RegionGrid.Columns, RegionGrid.Side, RegionGrid.Side).Scaled(
            width / (RegionGrid.Columns + RegionGrid.Side - 1), height / (RegionGrid.Rows + RegionGrid.Side - 1));

    /// <summary>Returns whether the frame has a <see cref="RegionGrid"/>.</summary>
    public bool Update(Snapshot snapshot)
    {
        if (snapshot.Coverage is null)
        {
            _recent.Clear();
            Array.Clear(Lasting);
        }

        if (snapshot.Features.Get(RegionGrid.Feature) is not { } grid)
        {
            return false;
        }

        (Step, _time) = (Math.Min(snapshot.Time - _time ?? 0, LongestStep), snapshot.Time);
        var (rate, now) = (1 - Math.Exp(-Step / settings.ChangeMemory), new double[Lasting.Length]);
        for (var window = 0; window < RegionGrid.Windows; window++)
        {
            Unlikeness[window] = grid.Unlikeness[window] / (double)byte.MaxValue;

            // Without a floor, what has gone would decay through the subnormal numbers, which are slow.
            Change[window] =
                Math.Max(1e-6, double.Lerp(Change[window], grid.Change[window] / (double)byte.MaxValue, rate));
            now[window] = Unlikeness[window] * ActivityIn(window);
            now[RegionGrid.Windows + window] = now[window] > 0 ? now[window] * (1 - Explained(window, snapshot)) : 0;
        }

        Remember(snapshot.Time, now);
        return true;
    }

    private double Explained(int window, Snapshot snapshot)
    {
        var (box, area) = (BoxOf(window), 0.0);
        foreach (var seen in snapshot.Believed)
        {
            area += seen.HasArrived ? seen.Box.Overlap(box) : 0;
        }

        return Math.Min(1, area / box.Area / settings.Covered);
    }

    private void Remember(double time, double[] now)
    {
        // The newest come first, and the oldest is the last that is needed to span the time.
        _recent.Insert(0, (time, now));
        if (_recent.FindIndex(frame => time - frame.Time >= settings.Lasting) is >= 0 and var oldest)
        {
            _recent.RemoveRange(oldest + 1, _recent.Count - oldest - 1);
        }

        Array.Clear(Lasting);
        var (least, counted) = (now.ToArray(), new double[now.Length]);
        foreach (var (then, values) in _recent)
        {
            TensorPrimitives.Min<double>(least, values, least);
            TensorPrimitives.Multiply(least, Math.Pow(Math.Min(1, (time - then) / settings.Lasting), 2), counted);
            TensorPrimitives.Max<double>(Lasting, counted, Lasting);
        }
    }
}
