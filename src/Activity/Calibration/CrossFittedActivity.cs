namespace ChangeDetection.Activity.Calibration;

/// <summary>
/// An activity that scores each frame by the model that was fitted without its <see cref="Snapshot.Fold"/>.
/// </summary>
/// <param name="whole">For the frames that no model learned from.</param>
/// <param name="folds">For each fold, the model that did not learn from it.</param>
internal sealed class CrossFittedActivity(IActivityModel whole, IReadOnlyList<IActivityModel> folds) : IActivityModel
{
    public IReadOnlyList<Channel> Channels => whole.Channels;

    public IActivityScorer Start(int seed) => new Scorer(fold => (fold is { } own ? folds[own] : whole).Start(seed));

    private sealed class Scorer(Func<int?, IActivityScorer> start) : IActivityScorer
    {
        // The model that takes over is shown so many frames first, to give its filters and paths their past.
        private const int LeadInFrames = 600;

        private readonly Queue<Snapshot> _recent = [];
        private IActivityScorer? _scorer;
        private int? _fold;

        public void Score(Snapshot snapshot, Span<double> values)
        {
            if (_scorer is null || snapshot.Fold != _fold)
            {
                (_scorer, _fold) = (start(snapshot.Fold), snapshot.Fold);
                foreach (var earlier in _recent)
                {
                    _scorer.Score(earlier, values);
                }
            }

            _scorer.Score(snapshot, values);
            _recent.Enqueue(snapshot);
            if (_recent.Count > LeadInFrames)
            {
                _recent.Dequeue();
            }
        }

        public Explanation Explain(int channel) => _scorer!.Explain(channel);

        public void AddFindings(List<Finding> findings) => _scorer!.AddFindings(findings);

        public IEnumerable<ShapeOutline> Outlines() => _scorer?.Outlines() ?? [];
    }
}
