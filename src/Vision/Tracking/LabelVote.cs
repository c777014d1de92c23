namespace ChangeDetection.Vision.Tracking;

/// <summary>What a detector has called one track, over the times that it was asked.</summary>
internal sealed class LabelVote
{
    public const string Person = "person";

    // In summed scores: one clear detection names a track, or two or three faint ones.
    private const float Quorum = 0.45f;

    // In seconds. The wait doubles with each look up to the longest, since a track can pass from one object to another.
    private const float FirstWait = 0.4f;
    private const float LongestWait = 8;

    // Each look leaves this share of the earlier votes.
    private const float Kept = 0.85f;

    private readonly Dictionary<string, float> _votes = [];
    private float _looks;
    private float _wait = FirstWait / 2;

    /// <summary>The name with the most votes, once it has enough; otherwise null.</summary>
    public string? Label { get; private set; }

    /// <summary>From 0 to 1: the mean score of that name over the looks.</summary>
    public float Score => Label is null ? 0 : Math.Min(1, _votes[Label] / _looks);

    /// <summary>The time from which it is worth another look.</summary>
    public double Due { get; private set; } = double.NegativeInfinity;

    /// <summary>
    /// Takes the outcome of one look: a name and its weight, or null if the detector saw nothing there.
    /// </summary>
    public void Add((string Label, float Weight)? vote, double time)
    {
        (_looks, _wait) = ((Kept * _looks) + 1, Math.Min(2 * _wait, LongestWait));
        Due = time + _wait;
        _votes.Keys.ToList().ForEach(name => _votes[name] *= Kept);
        if (vote is var (label, weight))
        {
            _votes[label] = _votes.GetValueOrDefault(label) + weight;
            var best = _votes.MaxBy(pair => pair.Value);
            Label = best.Value >= Quorum ? best.Key : Label;
        }
    }
}
