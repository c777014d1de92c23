using ChangeDetection.Activity.Rules;
using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Activity.Alarms;

/// <summary>Runs a camera's model and its user's rules, and decides which frames are in alarm and for what.</summary>
internal sealed class FrameJudge(
    IActivityModel model, IReadOnlyDictionary<string, double> thresholds, double sensitivity, int seed)
{
    // Keeps a score finite, and short when printed, whatever a table holds.
    private const double HighestScore = 1e6;

    // Beside its most abnormal object, a statistic is asked for this many more.
    private const int MostOthers = 4;

    private static readonly int DetectorCount = Enum.GetValues<Detector>().Length;

    private readonly NarrowedScorer _scorer = new(model.Start(seed), model.Channels.Count);
    private readonly IReadOnlyList<Channel> _channels = model.Channels;
    private readonly double[] _thresholds = [.. model.Channels.Select(each => thresholds[each.Name] / sensitivity)];
    private readonly double[] _values = new double[model.Channels.Count];
    private readonly AlarmLatch _latch = new();
    private readonly IncidentTracker _incidents = new(IncidentSettings.Default);
    private readonly TrackFollower _tracks = new();
    private readonly RuleWatcher _rules = new();
    private RuleEvents? _ruleEvents;
    private FrameResult _last = new(new Snapshot(0, 0, []), new double[DetectorCount], null);

    /// <summary>Whether results have their <see cref="FrameResult.Outlines"/>, which only drawing needs.</summary>
    public bool GivesOutlines { get; init; }

    /// <summary>The detectors that the model has.</summary>
    public IReadOnlyList<Detector> Detectors => [.. _channels.Select(channel => channel.Detector).Distinct().Order()];

    /// <summary>
    /// The whole view in the snapshots' units, of which the points of rules and tracks are fractions.
    /// </summary>
    public Box View { get; set; } = new(0, 0, 1, 1);

    /// <summary>They may be changed between any two frames.</summary>
    public RuleSet Rules
    {
        get => _rules.Rules;
        set => (_rules.Rules, _scorer.Narrowing) = (value, Narrowing.Of(value));
    }

    /// <param name="snapshot">The next frame.</param>
    /// <param name="wall">Its time in the zone of the rules' hours.</param>
    public FrameResult Judge(Snapshot snapshot, DateTime? wall = null)
    {
        if (snapshot.IsCarried)
        {
            return Carry(snapshot);
        }

        var tracks = _tracks.Update(snapshot, View);
        var learned = Score(_scorer.Narrowing?.Update(snapshot, tracks, _tracks.Ended, View, wall) ?? snapshot);
        var firings = _rules.Update(tracks, _tracks.Ended, View.Width / View.Height, wall);
        var fired = (_ruleEvents ??= new RuleEvents(_incidents)).Update(firings, snapshot.Time);
        return _last = learned with
        {
            Alarm = learned.Alarm ?? firings.FirstOrDefault()?.Why,
            Events = fired.Count == 0 ? learned.Events : [.. learned.Events, .. fired],
            Tracks = Scored(tracks, learned.Events),
        };
    }

    /// <summary>What was most abnormal in the frame last scored, whose score must be above 0.</summary>
    public Cause Strongest()
    {
        var channel = Enumerable.Range(0, _values.Length).MaxBy(i => ScoreOf(i, _values[i]));
        return CauseOf(channel, _values[channel], _scorer.Explain(channel));
    }

    /// <summary>
    /// By each object's identity, its strongest channel in the frame last scored, and its score on that.
    /// </summary>
    public Dictionary<int, (string Channel, double Score)> ScoresByObject()
    {
        // A channel that judges a group gives its score to all who are blamed.
        var findings = _scorer.Findings;
        var ofGroups = Enumerable.Range(0, _values.Length)
            .Where(channel => _values[channel] > 0 && !findings.Any(finding => finding.Channel == channel))
            .SelectMany(i => _scorer.Explain(i).Objects, (i, seen) => new Finding(seen, i, _values[i], _scorer));
        return findings.Concat(ofGroups)
            .GroupBy(each => each.Object.Id, each => (_channels[each.Channel].Name, ScoreOf(each.Channel, each.Value)))
            .ToDictionary(own => own.Key, own => own.MaxBy(each => each.Item2));
    }

    private static Explanation CarriedOn(Explanation why, double seconds) =>
        why with { Objects = [.. why.Objects.Select(seen => seen.CarriedOn(seconds))] };

    // Rounded as it is written, so that a reader finds an alarm wherever the score shows 1.
    private double ScoreOf(int channel, double value) =>
        Math.Round(Math.Min(double.MaxNumber(value / _thresholds[channel], 0), HighestScore), 5);

    private Cause CauseOf(int channel, double value, Explanation why) =>
        new(why, _channels[channel].Detector, ScoreOf(channel, value), _channels[channel].Specificity);

    // The score of a group counts for its members only while it is in alarm, since naming them is costly.
    private List<TrackSighting> Scored(List<TrackSighting> tracks, IReadOnlyList<EventFrame> events)
    {
        var highest = new Dictionary<int, double>();
        var ofGroups = events.SelectMany(now => now.Causes)
            .SelectMany(cause => cause.Why.Objects, (cause, seen) => (seen.Id, cause.Score));
        foreach (var (id, score) in _scorer.Findings.Select(each => (each.Object.Id, ScoreOf(each.Channel, each.Value)))
            .Concat(ofGroups))
        {
            highest[id] = Math.Max(score, highest.GetValueOrDefault(id));
        }

        return tracks.ConvertAll(track => track with { Score = highest.GetValueOrDefault(track.Seen.Id) });
    }

    // The other objects let two occurrences at one time be told apart.
    private IEnumerable<Cause> Causes()
    {
        var high = _scorer.Findings.Where(each => ScoreOf(each.Channel, each.Value) >= AlarmLatch.Release)
            .OrderByDescending(each => each.Value).ToLookup(each => each.Channel);
        return Enumerable.Range(0, _values.Length)
            .Where(channel => ScoreOf(channel, _values[channel]) >= AlarmLatch.Release)
            .SelectMany(channel => high[channel].Skip(1).Take(MostOthers)
                .Select(other => CauseOf(channel, other.Value, other.Why))
                .Prepend(CauseOf(channel, _values[channel], _scorer.Explain(channel))));
    }

    private FrameResult Score(Snapshot snapshot)
    {
        var scores = new double[DetectorCount];
        _scorer.Score(snapshot, _values);
        for (var i = 0; i < _values.Length; i++)
        {
            ref var highest = ref scores[(int)_channels[i].Detector];
            highest = Math.Max(highest, ScoreOf(i, _values[i]));
        }

        Cause[] causes = _latch.Update(scores.Max()) ? [.. Causes().OrderByDescending(cause => cause.Rank)] : [];
        return new FrameResult(snapshot, scores, causes.FirstOrDefault()?.Why)
        {
            Events = _incidents.Update(snapshot, causes),
            Outlines = GivesOutlines ? [.. _scorer.Outlines()] : [],
        };
    }

    private FrameResult Carry(Snapshot snapshot)
    {
        var elapsed = snapshot.Time - _last.Snapshot.Time;
        return _last.Alarm is not { } alarm ? _last with { Snapshot = snapshot, Tracks = [] } : _last with
        {
            Snapshot = snapshot,
            Tracks = [],
            Alarm = CarriedOn(alarm, elapsed),
            Events =
            [
                .. _last.Events.Select(now =>
                    now.Lead is { } lead ? now with { Lead = lead with { Why = CarriedOn(lead.Why, elapsed) } } : now),
            ],
        };
    }
}
