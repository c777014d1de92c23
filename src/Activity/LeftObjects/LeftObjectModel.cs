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
        private SeenFigure _longest;
        private double _time;

        public void Score(Snapshot snapshot, Span<double> values)
        {
            (_longest, _time) = (default, snapshot.Time);
            for (var i = 0; i < snapshot.Figures.Count; i++)
            {
                var figure = snapshot.Figures[i];
                _longest = figure.TimeUnattended > _longest.TimeUnattended ? figure : _longest;
            }

            values[0] = Math.Log(Math.Max(1, _longest.TimeUnattended / grace));
        }

        public Explanation Explain(int channel) => new(
            EventKind.LeftObject,
            Invariant($"an object left behind: still for {_longest.TimeStill:0} s, ")
                + Invariant($"and unattended for {_longest.TimeUnattended:0} s"),
            [_longest.Object],
            _time - _longest.TimeUnattended);
    }
}
