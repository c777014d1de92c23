using static System.FormattableString;

namespace ChangeDetection.Activity.Appearance;

/// <summary>Scores each object by the distance from its latest sight to the nearest exemplar.</summary>
internal sealed class AppearanceScorer(AppearanceModel model, AppearanceSettings settings) : IActivityScorer
{
    private readonly ScalarGaussian _usual = model.Distances.ToGaussian().WithMinDeviation(settings.LeastDeviation);
    private readonly TrackStates<Track> _tracks = new(() => new Track());
    private readonly Dictionary<int, (double Deviations, double Time)> _recent = [];
    private readonly List<Finding> _findings = [];

    public void Score(Snapshot snapshot, Span<double> values)
    {
        _findings.Clear();
        values[0] = 0;
        foreach (var seen in snapshot.Objects)
        {
            var track = _tracks.Of(seen.Id, snapshot.Time);
            if (AppearanceExemplar.Of(seen, model.ViewHeight) is { } sight)
            {
                track.Nearest = model.Exemplars.MinBy(sight.DistanceTo)!;
                var distance = sight.DistanceTo(track.Nearest);
                var legibility = Math.Min(1, Math.Exp(sight.LogSize) / settings.Legible) * Clarity(seen);
                var beyond = _usual.ZScore(distance) - SharedByOthers(seen.Id, snapshot.Time);
                _recent[seen.Id] = (_usual.ZScore(distance), snapshot.Time);
                beyond = Math.Clamp(beyond + settings.Usual, 0, settings.MostDeviations);
                (track.Latest, track.Ratio) = (legibility * beyond, distance / _usual.Mean);
            }

            var rate = 1 - Math.Exp(-(snapshot.Time - (track.Time ?? snapshot.Time)) / settings.Memory);
            track.Onset = track.Value > 1 + settings.Usual ? track.Onset : snapshot.Time;
            (track.Seen, track.Time) = (seen, snapshot.Time);
            track.Value = double.Lerp(track.Value, seen.Confidence * track.Latest, rate);
            if (track.Value > 0.01)
            {
                values[0] = Math.Max(values[0], track.Value);

                // Distances have a far longer tail than a Gaussian, so as evidence they count for half.
                var deviations = Math.Max(0, track.Value - settings.Usual) / 2;
                _findings.Add(new Finding(seen, 0, track.Value, track) { Nats = deviations * deviations / 2 });
            }
        }
    }

    public Explanation Explain(int channel) => _findings.MaxBy(each => each.Value).Why;

    public void AddFindings(List<Finding> findings) => findings.AddRange(_findings);

    // When most of those in view look strange, it is the light, the weather or the season that is new, and not they.
    private double SharedByOthers(int id, double time)
    {
        foreach (var (other, _) in _recent.Where(pair => time - pair.Value.Time > settings.Company))
        {
            _recent.Remove(other);
        }

        var others = _recent.Where(pair => pair.Key != id).Select(pair => pair.Value.Deviations).Order().ToList();
        return others.Count < 2 ? 0 : Math.Max(0, others[(others.Count - 1) / 2]);
    }

    // Uneven light, snow or damage changes an object's look and not the object. What did not come here by moving may
    // be such a change itself, and is left to the model of regions.
    private double Clarity(in SeenObject seen) =>
        (seen.HasArrived ? 1 : settings.Unclear)
        * (seen.Measures.IsInPatchyLight ? settings.Unclear : 1)
        * (seen.Features.Get(Body.Feature) is { IsRagged: true } ? settings.Unclear : 1);

    private sealed class Track : IExplainer
    {
        public SeenObject Seen { get; set; }

        public double? Time { get; set; }

        public AppearanceExemplar? Nearest { get; set; }

        /// <summary>Of its latest sight, in standard deviations.</summary>
        public double Latest { get; set; }

        /// <summary>That sight's distance over the usual one.</summary>
        public double Ratio { get; set; }

        public double Value { get; set; }

        public double Onset { get; set; }

        public Explanation Explain(int channel) => new(
            EventKind.Unfamiliar,
            Invariant($"unfamiliar: {Ratio:0.0} times the usual distance from anything seen in training"),
            [Seen],
            Onset)
        {
            Nearest = Nearest?.Thumbnail,
        };
    }
}
