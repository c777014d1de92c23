namespace ChangeDetection.Activity.Alarms;

/// <summary>Runs every activity model of a camera over one clip, and decides which frames are in alarm.</summary>
internal sealed class FrameJudge
{
    // Keeps a score finite, and short when printed, whatever a table holds.
    private const double HighestScore = 1e6;

    private static readonly int DetectorCount = Enum.GetValues<Detector>().Length;

    private readonly Watch[] _watches;
    private readonly AlarmLatch _latch = new();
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

    private FrameResult Score(Snapshot snapshot)
    {
        var scores = new double[DetectorCount];
        var strongest = (Score: 0.0, Watch: _watches[0], Channel: 0);
        var strongestEll = strongest;
        foreach (var watch in _watches)
        {
            watch.Scorer.Score(snapshot, watch.Values);
            for (var i = 0; i < watch.Values.Length; i++)
            {
                // Rounded as it is written, so that a reader finds an alarm wherever the score shows 1.
                var score = Math.Round(
                    Math.Min(double.MaxNumber(watch.Values[i] / watch.Thresholds[i], 0), HighestScore), 5);
                var detector = (int)watch.Channels[i].Detector;
                scores[detector] = Math.Max(scores[detector], score);
                strongest = score > strongest.Score ? (score, watch, i) : strongest;
                strongestEll =
                    detector == (int)Detector.Ell && score > strongestEll.Score ? (score, watch, i) : strongestEll;
            }
        }

        // OL and TE only say that something was sudden; ELL says what is wrong.
        var telling = strongestEll.Score >= 1 ? strongestEll : strongest;
        var alarm = _latch.Update(strongest.Score) ? telling.Watch.Scorer.Explain(telling.Channel) : null;
        return new FrameResult(snapshot, scores, alarm)
        {
            Outlines = GivesOutlines ? [.. _watches.SelectMany(watch => watch.Scorer.Outlines())] : [],
        };
    }

    private FrameResult Carry(Snapshot snapshot)
    {
        var elapsed = snapshot.Time - _last.Snapshot.Time;
        var alarm = _last.Alarm is { } last
            ? last with { Objects = [.. last.Objects.Select(seen => seen.CarriedOn(elapsed))] }
            : null;
        return _last with { Snapshot = snapshot, Alarm = alarm };
    }

    private sealed record Watch(
        IActivityScorer Scorer, IReadOnlyList<Channel> Channels, double[] Thresholds, double[] Values);
}
