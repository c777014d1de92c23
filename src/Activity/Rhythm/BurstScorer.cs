using System.Globalization;
using ChangeDetection.Detection;

namespace ChangeDetection.Activity.Rhythm;

/// <summary>Runs Page's test on each second's arrivals.</summary>
/// <remarks>
/// The test is made to find a start, and its statistic takes minutes to run down afterwards. So it is reported only
/// while it is setting new peaks, and it starts again once it has fallen well below its peak.
/// </remarks>
internal sealed class BurstScorer(SuperimposedHmm model, double usualRate) : IActivityScorer
{
    private static readonly RhythmSettings Settings = RhythmSettings.Default;

    private readonly PageTest _test = new(model);
    private readonly ArrivalCounter _counter = new();
    private readonly List<double> _counts = [];
    private Snapshot _snapshot = new(0, 0, []);
    private double _arrivals;
    private double _onset;
    private (double Value, double Arrivals, long Seconds) _peak;

    public void Score(Snapshot snapshot, Span<double> values)
    {
        _snapshot = snapshot;
        _counts.Clear();
        _counter.Add(snapshot, _counts);
        if (_counter.IsNewStretch)
        {
            Restart();
        }

        foreach (var count in _counts)
        {
            Take(count);
        }

        values[0] = _test.Length - _peak.Seconds < Settings.Hold ? _peak.Value : 0;
    }

    public Explanation Explain(int channel) => new(
        EventKind.Burst,
        $"a burst of traffic: {_peak.Arrivals} arrivals in {_peak.Seconds} s, against a usual "
            + (usualRate * _peak.Seconds).ToString("0.0#", CultureInfo.InvariantCulture),
        [
            .. _snapshot.Believed
                .Where(seen => _counter.ArrivalOf(seen.Id) >= _onset)
                .OrderByDescending(seen => _counter.ArrivalOf(seen.Id)),
        ],
        _peak.Seconds > 0 ? _onset : _snapshot.Time);

    private void Take(double count)
    {
        var value = _test.Update(count);
        if (value == 0 || value < _peak.Value - Settings.ResetFall)
        {
            Restart();
            return;
        }

        // The first arrival was counted in the second that has just ended, and came into view a little before.
        _onset = _test.Length == 1 ? _counter.SecondStart - 2 : _onset;
        _arrivals += count;
        _peak = value > _peak.Value ? (value, _arrivals, _test.Length) : _peak;
    }

    private void Restart()
    {
        _test.Reset();
        (_arrivals, _peak) = (0, default);
    }
}
