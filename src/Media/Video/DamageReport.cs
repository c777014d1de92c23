namespace ChangeDetection.Media.Video;

/// <summary>Gathers the damaged stretches of one clip into a few warnings.</summary>
internal sealed class DamageReport
{
    // Errors closer than this, in seconds, are one stretch.
    private const double Apart = 2;
    private const int MostListed = 10;

    private readonly List<(double Start, double End)> _stretches = [];
    private int _unlisted;
    private double _lastEnd = double.NegativeInfinity;

    public void Add(double start, double end)
    {
        var isNew = start - _lastEnd > Apart;
        _lastEnd = end;
        if (isNew && _stretches.Count == MostListed)
        {
            _unlisted++;
        }
        else if (isNew)
        {
            _stretches.Add((start, end));
        }
        else if (_unlisted == 0)
        {
            _stretches[^1] = (_stretches[^1].Start, end);
        }
    }

    public IEnumerable<string> Warnings()
    {
        foreach (var (start, end) in _stretches)
        {
            yield return FormattableString.Invariant(
                $"damaged from about {start:0.0} s to {end:0.0} s: frames there are missing or spoiled");
        }

        if (_unlisted > 0)
        {
            yield return FormattableString.Invariant($"{_unlisted} more damaged stretches, up to {_lastEnd:0.0} s");
        }
    }
}
