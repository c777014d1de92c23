namespace ChangeDetection.Activity.Alarms;

/// <summary>Runs every activity model of a camera, and decides which frames are in alarm and for what.</summary>
internal sealed class FrameJudge
{
    // Keeps a score finite, and short when printed, whatever a table holds.
    private const double HighestScore = 1e6;

    // Beside its most abnormal object, a statistic is asked for this many more.
    private const int MostOthers = 4;

    private static readonly int DetectorCount = Enum.GetValues<Detector>().Length;

    private readonly Watch[] _watches;
    private readonly AlarmLatch _latch = new();
    private readonly IncidentTracker _incidents = new(IncidentSettings.Default);
    private FrameResult _last = new(new Snapshot(0, 0, []), new double[DetectorCount], null);

    public FrameJudge(
        IEnumerable<IActivityModel> activities,
        IReadOnlyDictionary<string, double> thresholds,
        double sensitivity,
        int seed) => _watches =
    [
        .. activities.Select(activity => new Watch(
            activity.Start(seed),
            activity.Channels,
            [.. activity.Channels.Select(channel => thresholds[channel.Name] / sensitivity)],
            new double[activity.Channels.Count])),
    ];

    /// <summary>Whether results have their <see cref="FrameResult.Outlines"/>, which only drawing needs.</summary>
    public bool GivesOutlines { get; init; }

    /// <summary>The detectors that the model has.</summary>
    public IReadOnlyList<Detector> Detectors =>
        [.. _watches.SelectMany(watch => watch.Channels).Select(channel => channel.Detector).Distinct().Order()];

    public FrameResult Judge(Snapshot snapshot) => snapshot.IsCarried ? Carry(snapshot) : _last = Score(snapshot);

    /// <summary>What was most abnormal in the frame last scored, whose score must be above 0.</summary>
    public Cause Strongest()
    {
        var (watch, i, score) = _watches
            .SelectMany(
                watch => watch.Values.Select((value, i) => (watch, i, Score: ScoreOf(value, watch.Thresholds[i]))))
            .MaxBy(each => each.Score);
        return new Cause(watch.Scorer.Explain(i), watch.Channels[i].Detector, score);
    }

    // Rounded as it is written, so that a reader finds an alarm wherever the score shows 1.
    private static double ScoreOf(double value, double threshold) =>
        Math.Round(Math.Min(double.MaxNumber(value / threshold, 0), HighestScore), 5);

    private static IEnumerable<Cause> CausesOf(Watch watch)
    {
        foreach (var (i, channel) in watch.Channels.Index())
        {
            var threshold = watch.Thresholds[i];
            if (ScoreOf(watch.Values[i], threshold) is >= AlarmLatch.Release and var score)
            {
                yield return new Cause(watch.Scorer.Explain(i), channel.Detector, score, channel.Specificity);
                var others = watch.Scorer.ExplainOthers(i, AlarmLatch.Release * threshold);
                foreach (var (why, value) in others.Take(MostOthers))
                {
                    yield return new Cause(why, channel.Detector, ScoreOf(value, threshold), channel.Specificity);
                }
            }
        }
    }

    private static Explanation CarriedOn(Explanation why, double seconds) =>
        why with { Objects = [.. why.Objects.Select(seen => seen.CarriedOn(seconds))] };

    private FrameResult Score(Snapshot snapshot)
    {
        var scores = new double[DetectorCount];
        foreach (var watch in _watches)
        {
            watch.Scorer.Score(snapshot, watch.Values);
            for (var i = 0; i < watch.Values.Length; i++)
            {
                ref var highest = ref scores[(int)watch.Channels[i].Detector];
                highest = Math.Max(highest, ScoreOf(watch.Values[i], watch.Thresholds[i]));
            }
        }

        Cause[] causes = _latch.Update(scores.Max())
            ? [.. _watches.SelectMany(CausesOf).OrderByDescending(cause => cause.Rank)]
            : [];
        return new FrameResult(snapshot, scores, causes.FirstOrDefault()?.Why)
        {
            Events = _incidents.Update(snapshot, causes),
            Outlines = GivesOutlines ? [.. _watches.SelectMany(watch => watch.Scorer.Outlines())] : [],
        };
    }

    private FrameResult Carry(Snapshot snapshot)
    {
        var elapsed = snapshot.Time - _last.Snapshot.Time;
        return _last.Alarm is not { } alarm ? _last with { Snapshot = snapshot } : _last with
        {
            Snapshot = snapshot,
            Alarm = CarriedOn(alarm, elapsed),
            Events =
            [
                .. _last.Events.Select(now =>
                    now.Lead is { } lead ? now with { Lead = lead with { Why = CarriedOn(lead.Why, elapsed) } } : now),
            ],
        };
    }

    private sealed record Watch(
        IActivityScorer Scorer, IReadOnlyList<Channel> Channels, double[] Thresholds, double[] Values);
}
