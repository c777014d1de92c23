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
        private Snapshot _snapshot = new(0, 0, []);
        private SeenFigure _longest;

        public void Score(Snapshot snapshot, Span<double> values)
        {
            (_longest, _snapshot) = (default, snapshot);
            for (var i = 0; i < snapshot.Figures.Count; i++)
            {
                var figure = snapshot.Figures[i];
                _longest = figure.TimeUnattended > _longest.TimeUnattended ? figure : _longest;
            }

            values[0] = ValueOf(_longest);
        }

        public Explanation Explain(int channel) => Explain(_longest);

        public IEnumerable<(Explanation Why, double Value)> ExplainOthers(int channel, double least) =>
            _snapshot.Figures.Where(figure => figure.Object.Id != _longest.Object.Id && ValueOf(figure) >= least)
                .OrderByDescending(ValueOf)
                .Select(figure => (Explain(figure), ValueOf(figure)));

        private double ValueOf(SeenFigure figure) => Math.Log(Math.Max(1, figure.TimeUnattended / grace));

        private Explanation Explain(SeenFigure figure) => new(
            EventKind.LeftObject,
            Invariant($"an object left behind: still for {figure.TimeStill:0} s, ")
                + Invariant($"and unattended for {figure.TimeUnattended:0} s"),
            [figure.Object],
            _snapshot.Time - figure.TimeUnattended);
    }
}
