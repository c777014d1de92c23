using ChangeDetection.Activity.Alarms;

namespace ChangeDetection.Activity.Calibration;

/// <summary>
/// Finds a statistic's peaks so that those above any level are as many as the incidents it would give.
/// </summary>
internal static class Declustering
{
    /// <summary>The peaks, the highest first. One that would join a higher one's incident is put under it.</summary>
    /// <param name="values">The statistic in each frame.</param>
    /// <param name="times">Each frame's time; null to take every peak for an incident.</param>
    /// <param name="blameAt">What the statistic was about, at a frame where it has a local maximum.</param>
    public static List<Peak> Peaks(float[] values, double[]? times = null, Func<int, Blame>? blameAt = null)
    {
        var peaks = Find(values);
        var highestFirst = Enumerable.Range(0, peaks.Count).OrderByDescending(i => peaks[i].Height).ToList();
        if (times is null || blameAt is null)
        {
            return highestFirst.ConvertAll(i => peaks[i]);
        }

        var rule = IncidentSettings.Default;
        var blames = peaks.ConvertAll(peak => blameAt(peak.Top));
        var (owners, incidents) = (new Peak?[peaks.Count], new List<Peak>());
        foreach (var i in highestFirst)
        {
            var owner = OwnerBeside(i, -1) ?? OwnerBeside(i, 1);
            (owner?.Joined ?? incidents).Add(peaks[i]);
            owners[i] = owner ?? peaks[i];
        }

        return incidents;

        // Only higher peaks have an owner so far.
        Peak? OwnerBeside(int own, int direction)
        {
            for (var i = own + direction; i >= 0 && i < peaks.Count; i += direction)
            {
                var (first, second) = (peaks[Math.Min(i, own)], peaks[Math.Max(i, own)]);
                var dip = times[second.Frames.Start] - times[first.Frames.End.Value - 1];
                if (dip > rule.LongGap)
                {
                    break;
                }

                if (owners[i] is { } owner && blames[own].Continues(blames[i], dip, rule))
                {
                    return owner;
                }
            }

            return null;
        }
    }

    /// <summary>One peak for each rise and fall deep enough to end an alarm.</summary>
    private static List<Peak> Find(float[] values)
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

                peaks.Add(new Peak(high, top, start..i));
                (low, top) = (value, -1);
            }
        }

        return peaks;
    }
}
