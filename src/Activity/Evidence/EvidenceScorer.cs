namespace ChangeDetection.Activity.Evidence;

/// <summary>Runs a CUSUM for each object on the sum of its channels' nats.</summary>
internal sealed class EvidenceScorer(EvidenceModel model) : IActivityScorer
{
    // In seconds: the most that one frame stands for.
    private const double LongestStep = 0.5;

    private readonly TrackStates<Track> _tracks = new(() => new Track(model.Window));
    private readonly Dictionary<(int Id, int Channel), Finding> _strongest = [];
    private readonly Dictionary<int, (double Nats, Finding Lead)> _sums = [];
    private readonly List<Finding> _findings = [];
    private double? _time;

    // An object's segments are judged apart, and its worst speaks for it.
    public void Consider(IReadOnlyList<Finding> earlier)
    {
        _strongest.Clear();
        _sums.Clear();
        foreach (var each in earlier)
        {
            if (each.Nats > _strongest.GetValueOrDefault((each.Object.Id, each.Channel)).Nats)
            {
                _strongest[(each.Object.Id, each.Channel)] = each;
            }
        }

        foreach (var each in _strongest.Values)
        {
            var (nats, lead) = _sums.GetValueOrDefault(each.Object.Id);
            _sums[each.Object.Id] = (nats + each.Nats, each.Nats > lead.Nats ? each : lead);
        }
    }

    public void Score(Snapshot snapshot, Span<double> values)
    {
        var seconds = Math.Min(snapshot.Time - _time ?? 0, LongestStep);
        (_time, values[0]) = (snapshot.Time, 0);
        _findings.Clear();
        foreach (var seen in snapshot.Objects)
        {
            var (track, (nats, lead)) = (_tracks.Of(seen.Id, snapshot.Time), _sums.GetValueOrDefault(seen.Id));
            track.Cusum.Update(
                Math.Min(Math.Sqrt(2 * nats) - model.Allowance, EvidenceModel.MostRate), seconds, snapshot.Time);
            if (nats > 0 && track.Cusum.Value > 0)
            {
                track.Lead = lead;
                values[0] = Math.Max(values[0], track.Cusum.Value);
                _findings.Add(new Finding(lead.Object, 0, track.Cusum.Value, track));
            }
        }
    }

    public Explanation Explain(int channel) => _findings.MaxBy(each => each.Value).Why;

    public void AddFindings(List<Finding> findings) => findings.AddRange(_findings);

    private sealed class Track(double window) : IExplainer
    {
        public WindowedCusum Cusum { get; } = new(window);

        /// <summary>What says most against it in this frame.</summary>
        public Finding Lead { get; set; }

        public Explanation Explain(int channel) =>
            Lead.Why is var why && why.Onset > Cusum.Onset ? why with { Onset = Cusum.Onset } : why;
    }
}
