using static System.FormattableString;

namespace ChangeDetection.Activity.Labels;

/// <summary>Scores each named object by how rare its label is among the tracks that have passed that place.</summary>
internal sealed class LabelScorer(LabelModel model) : IActivityScorer
{
    // In seconds: the time constant of an object's score. A first vote is often overturned by the next.
    private const double Memory = 1.5;

    // In tracks: added to a label's count, so that what little footage never showed is only a little rare.
    private const double Unseen = 0.5;

    private readonly ILookup<(int X, int Y), LabelModel.Cell> _cells = model.Cells.ToLookup(cell => (cell.X, cell.Y));
    private readonly TrackStates<Track> _tracks = new(() => new Track());
    private readonly List<Finding> _findings = [];

    public void Score(Snapshot snapshot, Span<double> values)
    {
        _findings.Clear();
        values[0] = 0;
        foreach (var seen in snapshot.Objects.Where(seen => seen.Label is not null))
        {
            var (track, cell) = (_tracks.Of(seen.Id, snapshot.Time), LabelModel.Cell.Of(seen, model.Side));
            if (cell != track.Cell)
            {
                (track.Value, track.Onset) =
                    cell.Label == track.Cell?.Label ? (track.Value, track.Onset) : (0, snapshot.Time);
                (track.Cell, track.Near) = (cell, Near(cell));
                track.Nats = Math.Max(
                    0, Math.Log(track.Near.Values.Sum() / (track.Near.GetValueOrDefault(cell.Label) + Unseen)));
            }

            var rate = 1 - Math.Exp(-(snapshot.Time - (track.Time ?? snapshot.Time)) / Memory);
            (track.Seen, track.Time) = (seen, snapshot.Time);
            track.Value = double.Lerp(track.Value, seen.HasArrived ? seen.Confidence * track.Nats : 0, rate);
            if (track.Value > 0.01)
            {
                values[0] = Math.Max(values[0], track.Value);
                _findings.Add(new Finding(seen, 0, track.Value, track) { Nats = track.Value / 2 });
            }
        }
    }

    public Explanation Explain(int channel) => _findings.MaxBy(each => each.Value).Why;

    public void AddFindings(List<Finding> findings) => findings.AddRange(_findings);

    // By label, the tracks in a cell and those around it. One that goes straight through crosses three of them.
    private Dictionary<string, double> Near(LabelModel.Cell cell) => Enumerable.Range(0, 9)
        .SelectMany(i => _cells[(cell.X + (i % 3) - 1, cell.Y + (i / 3) - 1)])
        .GroupBy(other => other.Label).ToDictionary(own => own.Key, own => own.Sum(other => other.Tracks) / 3.0);

    private sealed class Track : IExplainer
    {
        public SeenObject Seen { get; set; }

        public LabelModel.Cell? Cell { get; set; }

        public Dictionary<string, double> Near { get; set; } = [];

        public double? Time { get; set; }

        public double Nats { get; set; }

        public double Value { get; set; }

        public double Onset { get; set; }

        public Explanation Explain(int channel)
        {
            var (usual, count) = Near.DefaultIfEmpty(new("anything", 0)).MaxBy(pair => pair.Value);
            var reason =
                Invariant($"new to this place: {Near.GetValueOrDefault(Cell!.Label):0} passed here in training, ")
                + Invariant($"against {count:0} of '{usual}'");
            return new Explanation(EventKind.Unfamiliar, reason, [Seen], Onset);
        }
    }
}
