using ChangeDetection.Activity.Alarms;

namespace ChangeDetection.Activity.Calibration;

/// <summary>Finds thresholds as <see cref="ThresholdSet"/> does, from a sample of peaks in place of frames.</summary>
internal static class SampledThresholds
{
    /// <summary>The thresholds, and the seconds of footage to which their counts refer.</summary>
    /// <param name="sample">It must have every one of the channels.</param>
    /// <param name="channels">The statistics.</param>
    /// <param name="alarmsPerHour">How often they may raise an incident between them.</param>
    public static (ThresholdSet Set, double Seconds) Of(
        PeakSample sample, IReadOnlyList<Channel> channels, double alarmsPerHour)
    {
        var own = channels.Select(channel => sample.Channels[channel.Name]).ToList();
        var longest = own.MaxBy(peaks => peaks.Seconds)!;
        var alarms = alarmsPerHour * sample.Share * longest.Seconds / 3600;

        // An activity that was turned on by an update has been scored on less footage than the others.
        var fits = ThresholdSet.FitEach(channels, alarms, (i, allowed) => TailFit.Fit(
            Restored(own[i].Peaks),
            own[i].Rest,
            sample.Share * own[i].Frames,
            allowed * own[i].Seconds / longest.Seconds,
            channels[i].LeastThreshold,
            channels[i].Ceiling));
        var setAside = fits.Zip(own, (fit, peaks) => fit.SetAside.Select(peak => peaks.Peaks[peak.Top]))
            .SelectMany(peaks => peaks).ToList();
        var together = alarms < CalibrationSettings.Default.MinCountableAlarms
            ? null
            : TailFit.Fit(
                Restored(Incidents(own.Zip(fits, Scores).SelectMany(peaks => peaks))),
                own.Zip(fits, (peaks, fit) => peaks.Rest / fit.Level).Max(),
                sample.Share * longest.Frames,
                alarms,
                least: 0.5,
                double.PositiveInfinity);
        return (ThresholdSet.Of(channels, fits, together, Incidents(setAside).Count), sample.Share * longest.Seconds);

        IEnumerable<StoredPeak> Scores(ChannelPeaks peaks, TailFit fit) => peaks.Peaks
            .Where(peak => !setAside.Exists(odd => AreTogether(odd, peak)))
            .Select(peak =>
                peak with { Heights = Array.ConvertAll(peak.Heights, height => (float)(height / fit.Level)) });
    }

    private static bool AreTogether(StoredPeak a, StoredPeak b) =>
        Math.Abs(a.Time - b.Time) <= IncidentSettings.Default.Gap;

    // Several channels may peak at one thing. The highest stands for it.
    private static List<StoredPeak> Incidents(IEnumerable<StoredPeak> peaks)
    {
        var incidents = new List<StoredPeak>();
        foreach (var peak in peaks.OrderByDescending(peak => peak.Heights[0]))
        {
            if (!incidents.Exists(higher => AreTogether(higher, peak)))
            {
                incidents.Add(peak);
            }
        }

        return incidents;
    }

    // The top of each is its position in the list.
    private static List<Peak> Restored(IEnumerable<StoredPeak> peaks) => [.. peaks.Select((stored, i) =>
    {
        var peak = new Peak(stored.Heights[0], i, ..stored.Frames);
        peak.Joined.AddRange(stored.Heights.Skip(1).Select(height => new Peak(height, i, ..0)));
        return peak;
    })];
}
