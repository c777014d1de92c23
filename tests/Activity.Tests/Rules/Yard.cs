using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Activity.Tests.Rules;

/// <summary>An object 20 by 50 in a view of 1000 by 500, between two times.</summary>
/// <param name="Id">Its identity.</param>
/// <param name="From">When it appears.</param>
/// <param name="To">When it is last seen.</param>
/// <param name="X">Where it stands at each time.</param>
internal sealed record Walker(int Id, double From, double To, Func<double, double> X)
{
    public double Y { get; init; } = 300;

    public Func<double, string?> Label { get; init; } = _ => null;

    /// <summary>Whether it is seen in video, and not read from a table.</summary>
    public bool IsFilmed { get; init; }

    public SeenObject At(double time) => new SeenObject(Id, X(time), Y - 25, new Box(X(time) - 10, Y - 50, 20, 50))
    {
        Measures = IsFilmed ? new Measures(1000, default, 1, 0, default, 1, false, false, HasTravelled: true) : default,
    }.WithLabel(Label(time));
}

/// <summary>
/// Watches walkers under some rules. Its model finds every object abnormal by as much as its identity.
/// </summary>
internal sealed class Yard : IActivityModel, IActivityScorer
{
    /// <summary>The porch is from x = 400 to 600, and the gate runs down the picture at x = 500.</summary>
    public static readonly RuleSet Places = new()
    {
        Zones = [new("porch", [new(0.4, 0.5), new(0.6, 0.5), new(0.6, 1), new(0.4, 1)])],
        Lines = [new("gate", new(0.5, 0.4), new(0.5, 0.8))],
    };

    private Snapshot _snapshot = new(0, 0, []);

    public IReadOnlyList<Channel> Channels { get; } = [new("identity", Detector.Ell, 1)];

    public List<TrackPiece> Pieces { get; } = [];

    /// <summary>The identity from which an object raises a learned alarm.</summary>
    public double Threshold { get; init; } = 100;

    public DateTime? Start { get; init; }

    /// <summary>Called before each frame.</summary>
    public Action<FrameJudge, double>? Before { get; init; }

    public static RuleSet With(Condition condition) => Places with { Rules = [new Rule("mine", condition)] };

    public IReadOnlyList<AbnormalEvent> Watch(RuleSet rules, params Walker[] walkers)
    {
        var judge = new FrameJudge(this, new Dictionary<string, double> { ["identity"] = Threshold }, 1, 0)
        {
            View = new Box(0, 0, 1000, 500),
            Rules = rules,
        };
        var (events, recorder) = (new EventCollector(), new TrackRecorder(Pieces.Add));
        for (var frame = 0; frame <= 10 * walkers.Max(walker => walker.To); frame++)
        {
            var time = frame / 10.0;
            Before?.Invoke(judge, time);
            var seen = walkers.Where(walker => time >= walker.From && time <= walker.To).Select(each => each.At(time));
            var result = judge.Judge(new Snapshot(frame, time, [.. seen]), Start?.AddSeconds(time));
            events.Add(result);
            recorder.Add(time, result.Tracks);
        }

        recorder.Finish();
        return events.Events;
    }

    IActivityScorer IActivityModel.Start(int seed) => this;

    public void Score(Snapshot snapshot, Span<double> values) =>
        values[0] = (_snapshot = snapshot).Objects.Select(seen => seen.Id).DefaultIfEmpty().Max();

    public void AddFindings(List<Finding> findings) =>
        findings.AddRange(_snapshot.Objects.Select(seen => new Finding(seen, 0, seen.Id, Why(seen))));

    public Explanation Explain(int channel) => Why(_snapshot.Objects.MaxBy(seen => seen.Id));

    private Explanation Why(SeenObject seen) => new(EventKind.Size, "odd", [seen], _snapshot.Time);
}
