using ChangeDetection.Activity.Alarms;

namespace ChangeDetection.Activity.Calibration;

/// <summary>Thresholds that together let normal footage raise incidents at a chosen rate.</summary>
/// <param name="Thresholds">By channel name.</param>
/// <param name="SetAside">How many moments of the training footage were taken to be abnormal.</param>
/// <param name="Expected">How many incidents as much footage again would raise, on average, counting those.</param>
/// <param name="OutOfReach">The channels whose thresholds are above their ceilings, and so can never fire.</param>
internal sealed record ThresholdSet(
    IReadOnlyDictionary<string, double> Thresholds,
    int SetAside,
    RateInterval Expected,
    IReadOnlyList<string> OutOfReach)
{
    /// <param name="scores">The statistics on footage that the model was not fitted on.</param>
    /// <param name="alarms">How many incidents that much footage may raise.</param>
    public static ThresholdSet Of(HeldOutScores scores, double alarms)
    {
        var channels = scores.Channels;
        var peaks = channels
            .Select((_, i) => Declustering.Peaks(scores.Values[i], scores.Times, frame => scores.BlameAt(i, frame)))
            .ToList();
        var fits = FitEach(channels, alarms, (i, own) =>
            TailFit.Fit(scores.Values[i], own, channels[i].LeastThreshold, channels[i].Ceiling, peaks[i]));
        var setAside = new bool[scores.Values[0].Length];
        foreach (var frames in fits.SelectMany(fit => fit.SetAside.SelectMany(peak => peak.FramesAbove(fit.Level))))
        {
            setAside.AsSpan(frames).Fill(true);
        }

        // Channels fire together, and one held at its least threshold leaves its share unused. So all the levels
        // move by one factor, found from the score that they make between them.
        var together = alarms < CalibrationSettings.Default.MinCountableAlarms
            ? null
            : FitTogether(scores, fits.ConvertAll(fit => fit.Level), setAside, alarms);
        return Of(channels, fits, together, CountMoments(setAside, scores.Times));
    }

    /// <param name="channels">The statistics.</param>
    /// <param name="fits">The fit to each.</param>
    /// <param name="together">The fit to the score that they make between them, if there was enough footage.</param>
    /// <param name="setAside">How many moments their own fits set aside.</param>
    public static ThresholdSet Of(IReadOnlyList<Channel> channels, List<TailFit> fits, TailFit? together, int setAside)
    {
        var levels = fits
            .Select((fit, i) => Math.Clamp((together?.Level ?? 1) * fit.Level, channels[i].LeastThreshold, fit.Limit))
            .ToList();
        var moments = setAside + (together?.SetAside.Count ?? 0);
        return new ThresholdSet(
            channels.Zip(levels).ToDictionary(pair => pair.First.Name, pair => pair.Second),
            moments,
            RateInterval.Of(together is null ? fits.Zip(levels) : [(together, together.Level)], moments),
            [.. channels.Where((channel, i) => levels[i] > channel.Ceiling).Select(channel => channel.Name)]);
    }

    /// <summary>
    /// A channel that is held at its least threshold raises fewer alarms than its share, and leaves the rest to others.
    /// </summary>
    /// <param name="channels">The statistics.</param>
    /// <param name="alarms">How many incidents they may raise between them.</param>
    /// <param name="fitFor">Fits a channel, by its position, for so many of those.</param>
    public static List<TailFit> FitEach(
        IReadOnlyList<Channel> channels, double alarms, Func<int, double, TailFit> fitFor)
    {
        var perShare = alarms / channels.Sum(channel => channel.Share);
        var first = channels.Select((_, i) => Fit(i, perShare)).ToList();
        var isHeld = first.Zip(channels, (fit, channel) => fit.Level <= channel.LeastThreshold).ToList();
        var spare = first.Select((fit, i) => isHeld[i] ? Math.Max(0, (perShare * channels[i].Share) - fit.Alarms) : 0);
        var more = spare.Sum() / channels.Where((_, i) => !isHeld[i]).Sum(channel => channel.Share);
        return [.. first.Select((fit, i) => isHeld[i] ? fit : Fit(i, perShare + more))];

        TailFit Fit(int i, double each) => fitFor(i, each * channels[i].Share);
    }

    // Several channels may have set one thing aside.
    private static int CountMoments(bool[] setAside, double[]? times)
    {
        var runs = FrameRange.Runs(setAside);
        var dips = runs.Zip(runs.Skip(1), (before, after) => times?[after.First] - times?[before.Last]);
        return runs.Count - dips.Count(dip => dip <= IncidentSettings.Default.Gap);
    }

    private static TailFit FitTogether(HeldOutScores scores, List<double> levels, bool[] setAside, double alarms)
    {
        var combined = new float[setAside.Length];
        for (var frame = 0; frame < combined.Length; frame++)
        {
            combined[frame] = setAside[frame] ? 0 : (float)ScoreOf(Strongest(frame), frame);
        }

        var peaks = Declustering.Peaks(combined, scores.Times, frame => scores.BlameAt(Strongest(frame), frame));
        return TailFit.Fit(combined, alarms, least: 0.5, peaks: peaks);

        double ScoreOf(int channel, int frame) => scores.Values[channel][frame] / levels[channel];
        int Strongest(int frame) => Enumerable.Range(0, levels.Count).MaxBy(channel => ScoreOf(channel, frame));
    }
}
