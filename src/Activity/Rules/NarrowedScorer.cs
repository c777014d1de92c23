namespace ChangeDetection.Activity.Rules;

/// <summary>Scores as another does, but for only those objects that a user's rules allow alarms for.</summary>
internal sealed class NarrowedScorer(IActivityScorer inner, int channels) : IActivityScorer
{
    private readonly List<Finding> _findings = [];
    private readonly Finding?[] _highest = new Finding?[channels];
    private readonly bool[] _isOfObjects = new bool[channels];

    /// <summary>Null allows all. It must have been shown the frame that is scored.</summary>
    public Narrowing? Narrowing { get; set; }

    /// <summary>Those that are allowed, in the frame last scored.</summary>
    public IReadOnlyList<Finding> Findings => _findings;

    public void Score(Snapshot snapshot, Span<double> values)
    {
        inner.Score(snapshot, values);
        _findings.Clear();
        inner.AddFindings(_findings);
        Array.Clear(_highest);
        if (Narrowing is null)
        {
            return;
        }

        Array.Clear(_isOfObjects);
        _findings.ForEach(finding => _isOfObjects[finding.Channel] = true);
        _findings.RemoveAll(finding => !Narrowing.Allows(finding));
        foreach (var each in _findings)
        {
            _highest[each.Channel] = _highest[each.Channel]?.Value >= each.Value ? _highest[each.Channel] : each;
        }

        for (var i = 0; i < values.Length; i++)
        {
            values[i] = _isOfObjects[i] ? _highest[i]?.Value ?? 0
                : values[i] > 0 && Narrowing.Allows(inner.Explain(i)) ? values[i]
                : 0;
        }
    }

    public Explanation Explain(int channel) => _highest[channel]?.Why ?? inner.Explain(channel);

    public void AddFindings(List<Finding> findings) => findings.AddRange(_findings);

    public IEnumerable<ShapeOutline> Outlines() => inner.Outlines();
}
