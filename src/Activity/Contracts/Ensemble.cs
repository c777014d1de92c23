namespace ChangeDetection.Activity;

/// <summary>Several activities as one, whose channels are theirs in turn.</summary>
internal sealed class Ensemble(IReadOnlyList<IActivityModel> members) : IActivityModel
{
    public IReadOnlyList<Channel> Channels { get; } = [.. members.SelectMany(member => member.Channels)];

    public IActivityScorer Start(int seed) => new Scorer(members, seed);

    private sealed class Scorer : IActivityScorer
    {
        private readonly List<(IActivityScorer Scorer, int First, int Count)> _members = [];
        private readonly List<Finding> _findings = [];

        public Scorer(IReadOnlyList<IActivityModel> members, int seed)
        {
            foreach (var member in members)
            {
                _members.Add((member.Start(seed), _members.Sum(each => each.Count), member.Channels.Count));
            }
        }

        public void Score(Snapshot snapshot, Span<double> values)
        {
            _findings.Clear();
            foreach (var (scorer, first, count) in _members)
            {
                scorer.Consider(_findings);
                scorer.Score(snapshot, values.Slice(first, count));
                var earlier = _findings.Count;
                scorer.AddFindings(_findings);
                for (var i = earlier; i < _findings.Count; i++)
                {
                    _findings[i] = _findings[i] with { Channel = first + _findings[i].Channel };
                }
            }
        }

        public Explanation Explain(int channel)
        {
            var (scorer, first, _) = _members.FindLast(member => member.First <= channel);
            return scorer.Explain(channel - first);
        }

        public void AddFindings(List<Finding> findings) => findings.AddRange(_findings);

        public IEnumerable<ShapeOutline> Outlines() => _members.SelectMany(member => member.Scorer.Outlines());
    }
}
