using ChangeDetection.Detection;

namespace ChangeDetection.Activity.Posture;

/// <summary>Judges the outline of every whole body. A frame is as abnormal as its most abnormal one.</summary>
internal sealed class PostureScorer(PostureModel model, PostureSettings settings, int seed) : IActivityScorer
{
    // In seconds. A body that someone walks in front of keeps its score.
    private const double Hold = 0.5;

    private readonly PosturePriors _priors = model.Priors;
    private readonly RandomSource _random = new(seed);
    private readonly Dictionary<int, PostureTrack> _tracks = [];
    private readonly PostureTrack?[] _worst = new PostureTrack?[model.Channels.Count];
    private double _lastUpdate = double.NegativeInfinity;

    public void Score(Snapshot snapshot, Span<double> values)
    {
        if (snapshot.Time - _lastUpdate >= settings.Interval)
        {
            Update(snapshot);
        }

        values.Clear();
        Array.Clear(_worst);
        foreach (var track in _tracks.Values)
        {
            for (var channel = 0; channel < values.Length; channel++)
            {
                if (track[channel] is var value && value > values[channel])
                {
                    (values[channel], _worst[channel]) = (value, track);
                }
            }
        }
    }

    public Explanation Explain(int channel) => _worst[channel]!.Explain(channel);

    public void AddFindings(List<Finding> findings)
    {
        foreach (var track in _tracks.Values)
        {
            for (var channel = 0; channel < _worst.Length; channel++)
            {
                if (track[channel] is > 0 and var value)
                {
                    findings.Add(new Finding(track.Seen.Object, channel, value, track)
                    {
                        Nats = channel == PostureModel.Ell ? NatsOf(value) : 0,
                    });
                }
            }
        }
    }

    /// <summary>Only those that are out of the ordinary, so that a crowd is not hidden under its outlines.</summary>
    public IEnumerable<ShapeOutline> Outlines() =>
        _worst.OfType<PostureTrack>().Distinct().Select(track => track.ToOutline());

    // The value is what lies beyond the ordinary. Evidence makes its own allowance, so it gets the whole distance.
    private double NatsOf(double beyond) => Math.Pow(beyond + Math.Min(beyond, settings.Ordinary), 2) / 2;

    private void Update(Snapshot snapshot)
    {
        _lastUpdate = snapshot.Time;
        foreach (var seen in SeenBody.In(snapshot, settings))
        {
            if (!_tracks.TryGetValue(seen.Object.Id, out var track))
            {
                _tracks[seen.Object.Id] = track = new PostureTrack(_priors, settings, _random);
            }

            track.Update(seen, snapshot.Time);
        }

        foreach (var (id, track) in _tracks)
        {
            if (snapshot.Time - track.Time > Hold)
            {
                _tracks.Remove(id);
            }
        }
    }
}
