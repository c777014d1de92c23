using ChangeDetection.Activity.Alarms;
using MathNet.Numerics.Statistics;

namespace ChangeDetection.Activity.Calibration;

/// <summary>
/// Finds the level that a statistic passes a given number of times, from an exponential tail fitted to its highest
/// peaks (peaks over a threshold; Davison and Smith 1990).
/// </summary>
internal static class TailFit
{
    // With fewer peaks the slope is too uncertain; with many more they are no longer the tail.
    private const int UsualPeaks = 30;
    private const int PeaksPerAlarm = 3;

    // The most of the footage that may be set aside as abnormal.
    private const double MostSetAside = 0.03;

    // The chance of taking the highest normal peak for an abnormal one.
    private const double Significance = 0.01;

    // A statistic with few peaks borrows this many from a tail whose slope is a quarter of its least threshold.
    private const int BorrowedPeaks = 5;

    /// <param name="values">The statistic in each frame.</param>
    /// <param name="alarms">How many alarms that many frames may raise; it may be far below 1.</param>
    /// <param name="least">The lowest threshold that makes sense for the statistic.</param>
    public static Result Fit(float[] values, double alarms, double least)
    {
        var rest = Math.Max(0, values.Median());
        var peaks = Peaks(values).Where(peak => peak.Height > rest).OrderByDescending(peak => peak.Height).ToList();

        // Where the peaks run out, the tail stands on the statistic's resting value.
        List<double> heights = [.. peaks.Select(peak => peak.Height), rest];
        var wanted = (int)Math.Min(Math.Max(UsualPeaks, PeaksPerAlarm * alarms), values.Length);
        var frames = 0;
        var brief = peaks.TakeWhile(peak => (frames += peak.Length) <= MostSetAside * values.Length).Count();
        var setAside = CountAbnormal(heights, Math.Min(brief, wanted), wanted, least / 4);

        var tail = heights.Skip(setAside).Take(wanted + 1).ToList();
        var (count, floor) = (tail.Count - 1, tail[^1]);
        var excess = tail.Sum(height => height - floor);
        var slope = Math.Min(
            excess / Math.Max(count, 1), (excess + (BorrowedPeaks * least / 4)) / (count + BorrowedPeaks));

        // A handful of peaks is no tail, and a borrowed slope could end below them, so it starts from the highest.
        var (anchor, above) = count < BorrowedPeaks && alarms < 1 ? (tail[0], 1) : (floor, Math.Max(count, 1));
        var level = Math.Max(least, anchor + (slope * Math.Max(0, Math.Log(above / alarms))));
        return new Result(
            level, [.. peaks.Take(setAside).Where(peak => peak.Height > level).Select(peak => peak.Frames)]);
    }

    /// <summary>One peak for each rise and fall deep enough to end an alarm.</summary>
    private static List<Peak> Peaks(float[] values)
    {
        var release = AlarmLatch.Release;
        var peaks = new List<Peak>();
        var (low, high, top) = (0.0, 0.0, -1);
        for (var i = 0; i <= values.Length; i++)
        {
            var value = i < values.Length ? Math.Max(0, values[i]) : 0;
            if (top < 0 && release * value <= low)
            {
                low = Math.Min(low, value);
            }
            else if (top < 0 || value > high)
            {
                (high, top) = (value, i);
            }
            else if (value < release * high)
            {
                var start = top;
                while (start > 0 && values[start - 1] >= release * high)
                {
                    start--;
                }

                peaks.Add(new Peak(high, start..i));
                (low, top) = (value, -1);
            }
        }

        return peaks;
    }

    /// <summary>
    /// Training footage is not vetted, and may hold a few real events. In an exponential tail the gap below the
    /// i-th highest peak, times i, has the same distribution for every i (Rényi 1953); the peaks above a gap far
    /// wider than the lower ones are taken to be abnormal. A mistake adds about as many false alarms as it sets peaks
    /// aside, so the evidence must be stronger the more there are.
    /// </summary>
    private static int CountAbnormal(List<double> heights, int most, int window, double borrowedSlope)
    {
        var gaps = heights.Zip(heights.Skip(1)).Select((pair, i) => (i + 1) * (pair.First - pair.Second)).ToList();
        return Enumerable.Range(1, most).LastOrDefault(count =>
        {
            var lower = gaps.Skip(count).Take(window).ToList();
            lower.AddRange(Enumerable.Repeat(borrowedSlope, Math.Max(0, BorrowedPeaks - lower.Count)));
            return Math.Pow(1 + (gaps[count - 1] / lower.Sum()), -lower.Count) < Significance / (count * count);
        });
    }

    /// <param name="Level">The threshold.</param>
    /// <param name="SetAside">The frames of each peak that was taken to be abnormal.</param>
    public sealed record Result(double Level, IReadOnlyList<Range> SetAside);

    private readonly record struct Peak(double Height, Range Frames)
    {
        public int Length => Frames.End.Value - Frames.Start.Value;
    }
}
