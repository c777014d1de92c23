using ChangeDetection.Detection;
using ChangeDetection.Shape;

namespace ChangeDetection.Activity.Formation;

/// <summary>
/// gEstat for a size or heading that drifts in normal activity. There is no fixed prior to compare with, so the
/// posterior is compared with what each of the last few predicted.
/// </summary>
internal sealed class DriftEll(ShapeModel model, int coordinate)
{
    private const int Window = 50;

    private readonly GeneralisedEll _statistic = new(1, Window);
    private double? _time;

    public void Reset()
    {
        _statistic.Reset();
        _time = null;
    }

    public double Update(double time, ShapePosterior posterior)
    {
        var process = model.Process(coordinate);
        var (retention, _, variance) = process.Over(time - _time ?? 0);
        _time = time;

        // With its level and its steady pace taken out, the process has no offset.
        var level = posterior.Mean[coordinate] - process.Mean - (process.Drift * time);
        return _statistic.Update([retention], [variance], [level], [posterior.Variance(coordinate)]);
    }
}
