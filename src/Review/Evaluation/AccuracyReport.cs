using MathNet.Numerics.Statistics;

namespace ChangeDetection.Review.Evaluation;

/// <summary>A set of clips' results against their labels. A figure that the clips do not define is null.</summary>
internal sealed class AccuracyReport
{
    /// <param name="clips">The results. A clip with no label is all normal.</param>
    /// <param name="truth">The labels.</param>
    /// <param name="earlierWarnings">Warnings from reading the results, to be passed on.</param>
    public AccuracyReport(
        IReadOnlyList<ScoredClip> clips, GroundTruth truth, IEnumerable<string>? earlierWarnings = null)
    {
        List<string> warnings = [.. earlierWarnings ?? []];
        var labels = ClipNames.Match(truth.Stretches, clips, "labels", warnings);
        var boxes = truth.Boxes is null ? null : ClipNames.Match(truth.Boxes, clips, "boxes", warnings);
        warnings.AddRange(
            from clip in clips
            where labels[clip.Name].Any(label => label.Last >= clip.Scores.Length)
            select $"{clip.Name}: a label runs to frame {labels[clip.Name].Max(label => label.Last)}, but the results "
                + $"end at frame {clip.Scores.Length - 1}. Frames count from 0. The rest of the label is left out.");

        Warnings = warnings;
        Clips = [.. clips.Select(clip => new ClipAccuracy(clip, labels[clip.Name], boxes?[clip.Name] ?? []))];
        var incidents = IncidentTally.Of(clips, (clip, alarm) => Clips[clip].Touches(clips[clip].Events[alarm]));
        foreach (var (clip, tally) in Clips.Zip(incidents))
        {
            (clip.Incidents, clip.FalseIncidents) = tally;
        }

        Boxes = boxes is null ? null : BoxAccuracy.Total([.. Clips.Select(clip => clip.Boxes).OfType<BoxAccuracy>()]);
        Score = Rank([.. clips.Select(clip => clip.Scores)]);
        Statistics = clips.SelectMany(clip => clip.Statistics.Keys).Distinct()
            .Where(name => clips.All(clip => clip.Statistics.ContainsKey(name)))

            // The burst column is written, as zeros, under a model that has no rhythm too.
            .Where(name => name != "burst" || clips.Any(clip => clip.Statistics[name].AsSpan().ContainsAnyExcept(0)))
            .ToDictionary(name => name, name => Rank([.. clips.Select(clip => clip.Statistics[name])]));
    }

    public int FormatVersion { get; } = 1;

    public int Frames => Clips.Sum(clip => clip.Frames);

    public int NormalFrames => Clips.Sum(clip => clip.NormalFrames);

    public double NormalSeconds => Clips.Sum(clip => clip.NormalSeconds);

    public FrameRanking Score { get; }

    /// <summary>The same for each statistic alone.</summary>
    public IReadOnlyDictionary<string, FrameRanking> Statistics { get; }

    public int Events => Clips.Sum(clip => clip.Events);

    public int EventsFound => Clips.Sum(clip => clip.EventsFound);

    public int AbnormalClips => Clips.Count(clip => clip.Events > 0);

    public int ClipsFound => Clips.Count(clip => clip.EventsFound > 0);

    public int NormalFramesInAlarm => Clips.Sum(clip => clip.NormalFramesInAlarm);

    public double? ShareOfNormalFramesInAlarm => NormalFrames > 0 ? (double)NormalFramesInAlarm / NormalFrames : null;

    public int FalseAlarms => Clips.Sum(clip => clip.FalseAlarms);

    /// <summary>Per hour of normal footage.</summary>
    public double? FalseAlarmsPerHour => NormalSeconds > 0 ? FalseAlarms * 3600 / NormalSeconds : null;

    public double? MeanDelaySeconds => EventsFound > 0 ? Delays.Average() : null;

    public double? MedianDelaySeconds => EventsFound > 0 ? Delays.Median() : null;

    public BoxAccuracy? Boxes { get; }

    public IReadOnlyList<ClipAccuracy> Clips { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The events that the detector raised, true or false.</summary>
    public int Alarms => Clips.Sum(clip => clip.Alarms);

    public int Incidents => Clips.Sum(clip => clip.Incidents);

    public int FalseIncidents => Clips.Sum(clip => clip.FalseIncidents);

    /// <summary>Per hour of normal footage. It is the rate that training sets the thresholds for.</summary>
    public double? FalseIncidentsPerHour => NormalSeconds > 0 ? FalseIncidents * 3600 / NormalSeconds : null;

    private IEnumerable<double> Delays => Clips.SelectMany(clip => clip.DelaySeconds);

    /// <summary>Evaluates the folder that <c>detect</c> wrote.</summary>
    public static AccuracyReport OfFolder(string folder, string labelsPath, string? boxesPath = null)
    {
        var truth = GroundTruth.Read(labelsPath, boxesPath);
        var warnings = new List<string>();
        return new AccuracyReport(ResultsFolder.Read(folder, warnings), truth, warnings);
    }

    private FrameRanking Rank(double[][] scores)
    {
        var pooled = RocCurve.Of(
            [.. scores.SelectMany(clip => clip)], [.. Clips.SelectMany(clip => clip.IsAbnormal)]);
        var areas = scores.Zip(Clips, (values, clip) => RocCurve.Of(values, clip.IsAbnormal)?.Area).ToList();
        return new FrameRanking(
            pooled?.Area, areas.Average(), areas.Count(area => area.HasValue), pooled?.EqualErrorRate);
    }
}

/// <summary>How well one column of scores tells abnormal frames from normal ones, whatever the threshold.</summary>
/// <param name="PooledAuc">Over the frames of all clips together.</param>
/// <param name="MeanAuc">The mean over the clips that have frames of both kinds.</param>
/// <param name="ClipsInMean">How many such clips there are.</param>
/// <param name="EqualErrorRate">Over the frames of all clips together.</param>
internal sealed record FrameRanking(double? PooledAuc, double? MeanAuc, int ClipsInMean, double? EqualErrorRate);
