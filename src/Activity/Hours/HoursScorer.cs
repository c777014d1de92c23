using ChangeDetection.Detection;
using static System.FormattableString;

namespace ChangeDetection.Activity.Hours;

/// <summary>
/// In a quiet hour, runs Page's test for arrivals at the busy rate on top of the hour's own, with a step of a second.
/// The statistic is reported while those who came are in view.
/// </summary>
/// <param name="rates">The usual arrivals an hour, for each hour of the week that was seen.</param>
/// <param name="busy">The same for the busiest hours.</param>
internal sealed class HoursScorer(double?[] rates, double busy) : IActivityScorer
{
    private static readonly HoursSettings Settings = HoursSettings.Default;

    private readonly Newcomers _newcomers = new();
    private PageTest? _test;
    private double _testedRate;
    private double _stepped;
    private Arrival? _last;
    private SeenObject[] _blamed = [];

    public void Score(Snapshot snapshot, Span<double> values)
    {
        var count = _newcomers.Add(snapshot);
        if (count > 0 && snapshot.Clock is { } clock && RateAround(clock) is var rate
            && rate * Settings.QuietRatio <= busy)
        {
            var onset = _newcomers.Present.Max(each => each.Since);
            _last = new Arrival(Test(count, rate, snapshot.Time), snapshot.Time, onset, clock, rate);
        }

        _blamed = _last is { } last && snapshot.Time - last.Time <= Settings.Hold
            ? [.. _newcomers.Present.Where(each => each.Since >= last.Onset - Settings.Hold && each.Since <= last.Time)
                .OrderByDescending(each => each.Since).Select(each => each.Seen)]
            : [];
        values[0] = _blamed.Length > 0 ? _last!.Value : 0;
    }

    public Explanation Explain(int channel) => new(
        EventKind.WrongTime,
        Invariant($"unusual hour: {_last!.Clock:HH:mm} on a {_last.Clock.DayOfWeek} has ")
            + Invariant($"{_last.Rate:0.0#} arrivals an hour, against {busy:0} at the busiest"),
        _blamed,
        _last.Onset);

    private static HiddenMarkovModel Steady(double perHour) => new([[1]], new PoissonEmission(perHour / 3600));

    // Nothing can be said of an hour that was never seen.
    private double RateAround(DateTime clock) => new[] { clock - Settings.Slack, clock, clock + Settings.Slack }
        .Max(time => rates[HoursModel.HourOf(time)] ?? double.PositiveInfinity);

    private double Test(int count, double rate, double time)
    {
        if (_test is null || rate != _testedRate)
        {
            (_test, _testedRate) = (new PageTest(new SuperimposedHmm([Steady(rate)], Steady(busy))), rate);
        }

        // The empty seconds since the last arrival matter only until they have brought the statistic to 0.
        for (var second = _stepped + 1; second < time && _test.Value > 0; second++)
        {
            _test.Update(0);
        }

        _stepped = time;
        return _test.Update(count);
    }

    private sealed record Arrival(double Value, double Time, double Onset, DateTime Clock, double Rate);
}
