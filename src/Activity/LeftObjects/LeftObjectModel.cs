using System.Text.Json.Serialization;
using static System.FormattableString;

namespace ChangeDetection.Activity.LeftObjects;

/// <summary>
/// Things that are set down and left. How long they may be left is learned as the threshold, which rises where the
/// training footage often shows it.
/// </summary>
/// <param name="Grace">In seconds: an owner who is away for less has only stepped aside.</param>
internal sealed record LeftObjectModel(double Grace = 2) : IActivityModel
{
    // The logarithm of the time unattended over the grace, since such times have a long tail.
    private static readonly Channel[] Only =
        [new("left.time", Detector.Ell, Math.Log(3)) { Specificity = Specificity.Abandonment }];

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels => Only;

    public IActivityScorer Start(int seed) => new Scorer(Grace);

    private sealed class Scorer(double grace) : IActivityScorer
    {
        private readonly List<(Explanation Why, double Value)> _left = [];

        public void Score(Snapshot snapshot, Span<double> values)
        {
            _left.Clear();
            foreach (var seen in snapshot.Objects)
            {
                if (seen.Features.Get(Body.Feature) is { } body && body.TimeUnattended > grace)
                {
                    var reason = Invariant($"an object left behind: still for {body.TimeStill:0} s, ")
                        + Invariant($"and unattended for {body.TimeUnattended:0} s");
                    _left.Add((
                        new Explanation(EventKind.LeftObject, reason, [seen], snapshot.Time - body.TimeUnattended),
                        seen.Confidence * Math.Log(body.TimeUnattended / grace)));
                }
            }

            _left.Sort((a, b) => b.Value.CompareTo(a.Value));
            values[0] = _left is [var longest, ..] ? longest.Value : 0;
        }

        public Explanation Explain(int channel) => _left[0].Why;

        public IEnumerable<(Explanation Why, double Value)> ExplainOthers(int channel, double least) =>
            _left.Skip(1).Where(other => other.Value >= least);
    }
}
