using System.Globalization;
using ChangeDetection.Activity.Alarms;

namespace ChangeDetection.Review.Report;

/// <summary>How many events the same clips would have at other sensitivities, worked out from their scores.</summary>
/// <param name="used">The sensitivity that the scores were made with.</param>
internal sealed class SensitivityCurve(double used)
{
    // The steps reach this many doublings either way, and go on down, more coarsely, until no event is left.
    private const int Doublings = 2;
    private const int StepsPerDoubling = 16;
    private const int CoarseStride = 4;

    // The least and the most that --sensitivity takes.
    private const double Least = 1e-6;
    private const double Most = 1e6;

    // Half the last decimal of a score, and a little over for the arithmetic.
    private const double Rounding = 5.001e-6;

    // Each is a ten-thousandth, so that all of them together stay short of the next step.
    private const int Nudges = 300;

    // No step brings a score below this near to keeping an alarm on.
    private const double Negligible = 0.9 * AlarmLatch.Release / (1 << Doublings);

    // Only peaks and troughs can start or end an event. A 0 parts one clip from the next.
    private readonly List<double> _turns = [0, 0];

    public void Add(IEnumerable<double> scores)
    {
        foreach (var score in scores.Select(score => score < Negligible ? 0 : score).Append(0))
        {
            if ((score - _turns[^1]) * (_turns[^1] - _turns[^2]) >= 0)
            {
                _turns[^1] = score;
            }
            else
            {
                _turns.Add(score);
            }
        }
    }

    /// <summary>From the most sensitive to the least. The sensitivity that was used is one of them.</summary>
    public IReadOnlyList<Step> Steps()
    {
        const int Reach = Doublings * StepsPerDoubling;
        var steps = new List<Step>();
        for (var k = Reach; k >= -Reach || steps[^1].Events > 0; k -= k > -Reach ? 1 : CoarseStride)
        {
            var wanted = used * Math.Pow(2, (double)k / StepsPerDoubling);
            if (k < 0 && wanted < Least)
            {
                break;
            }

            if ((k == 0 ? new Step(used, Count(1, 0)!.Value) : Near(wanted)) is { } step)
            {
                steps.Add(step);
            }
        }

        return steps;
    }

    // Scores are stored rounded, so one that is very near a threshold could fall on either side of it in a new run.
    // A sensitivity at which that could change the count is passed over for one just beside it.
    private Step? Near(double wanted)
    {
        for (var nudge = 0; nudge < Nudges; nudge++)
        {
            var digits = (wanted * (1 + (nudge * 1e-4)))
                .ToString(nudge == 0 ? "G3" : "G5", CultureInfo.InvariantCulture);
            var sensitivity = double.Parse(digits, CultureInfo.InvariantCulture);
            var ratio = sensitivity / used;
            if (sensitivity is >= Least and <= Most && Count(ratio, Rounding * (1 + ratio)) is { } events)
            {
                return new Step(sensitivity, events);
            }
        }

        return null;
    }

    /// <summary>Null if an error of the given size in the scores could change the count.</summary>
    private int? Count(double ratio, double doubt)
    {
        // The events so far if the alarm is now off, and if it is on; null for a state that it cannot be in.
        (int? Off, int? On) events = (0, null);
        foreach (var score in _turns)
        {
            var (low, high) = ((score * ratio) - doubt, (score * ratio) + doubt);
            var stayedOff = AlarmLatch.IsOn(false, low) ? null : events.Off;
            var ended = AlarmLatch.IsOn(true, low) ? null : events.On;
            var began = AlarmLatch.IsOn(false, high) ? events.Off + 1 : null;
            var stayedOn = AlarmLatch.IsOn(true, high) ? events.On : null;
            if (stayedOff - ended is not (null or 0) || began - stayedOn is not (null or 0))
            {
                return null;
            }

            events = (stayedOff ?? ended, began ?? stayedOn);
        }

        return events.Off;
    }

    public sealed record Step(double Sensitivity, int Events);
}
