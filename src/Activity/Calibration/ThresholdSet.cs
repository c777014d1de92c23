namespace ChangeDetection.Activity.Calibration;

/// <summary>Thresholds that together let normal footage raise alarms at a chosen rate.</summary>
/// <param name="Thresholds">By channel name.</param>
/// <param name="SetAside">How many stretches of the training footage were taken to be abnormal.</param>
internal sealed record ThresholdSet(IReadOnlyDictionary<string, double> Thresholds, int SetAside)
{
    // With fewer alarms than this to count, a correction for the channels together would be mostly noise.
    private const double CountableAlarms = 5;

    /// <param name="scores">The statistics on footage that the model was not fitted on.</param>
    /// <param name="alarms">How many alarms that much footage may raise.</param>
    public static ThresholdSet Of(HeldOutScores scores, double alarms)
    {
        var channels = scores.Channels;
        var shares = channels.Sum(channel => channel.Share);
        var fits = channels.Select((channel, i) =>
            TailFit.Fit(scores.Values[i], alarms * channel.Share / shares, channel.LeastThreshold)).ToList();
        var levels = fits.Select(fit => fit.Level).ToArray();
        var setAside = new bool[scores.Values[0].Length];
        foreach (var frames in fits.SelectMany(fit => fit.SetAside))
        {
            setAside.AsSpan(frames).Fill(true);
        }

        // Channels fire together, and one held at its least threshold leaves its share unused. So all the levels
        // move by one factor, found from the score that they make between them.
        var factor = alarms < CountableAlarms
            ? 1
            : TailFit.Fit(Combine(scores, levels, setAside), alarms, least: 0.5).Level;
        var thresholds = channels.Index().ToDictionary(
            item => item.Item.Name, item => Math.Max(item.Item.LeastThreshold, factor * levels[item.Index]));
        return new ThresholdSet(thresholds, CountMoments(setAside));
    }

    // Peaks within a few seconds of each other are one thing that happened.
    private static int CountMoments(bool[] setAside)
    {
        const int FramesApart = 40;
        var runs = FrameRange.Runs(setAside);
        return runs.Where((run, i) => i == 0 || run.First - runs[i - 1].Last > FramesApart).Count();
    }

    private static float[] Combine(HeldOutScores scores, double[] levels, bool[] setAside)
    {
        var combined = new float[setAside.Length];
        for (var i = 0; i < levels.Length; i++)
        {
            for (var frame = 0; frame < combined.Length; frame++)
            {
                var score = setAside[frame] ? 0 : scores.Values[i][frame] / levels[i];
                combined[frame] = Math.Max(combined[frame], (float)score);
            }
        }

        return combined;
    }
}
