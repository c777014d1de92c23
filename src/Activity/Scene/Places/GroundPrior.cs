namespace ChangeDetection.Activity.Scene;

/// <summary>
/// Which ground objects keep to. Short footage leaves much of a view unvisited, and this says which of that is more of
/// the same paving, and which is the lawn beside it.
/// </summary>
internal sealed class GroundPrior
{
    public const int Bins = 32;

    private const int BinWidth = 256 / Bins;

    // If the ground that is used covers more of the view than this, there is no other kind to speak of.
    private const double MaxUsedShare = 0.75;

    private readonly double[] _used = new double[256];
    private readonly double _maxNats;
    private readonly bool _isKnown;

    /// <param name="bins">For each bin of grey level, the moments of its share of the view over the sightings.</param>
    /// <param name="maxNats">The most that the ground can say, either way.</param>
    public GroundPrior(IReadOnlyList<Moments> bins, double maxNats)
    {
        var total = bins.Sum(bin => bin.Count);
        (_maxNats, _isKnown) = (maxNats, total > 0);
        for (var level = 0; level < _used.Length && _isKnown; level++)
        {
            _used[level] = bins.Select((bin, i) => bin.Count * ShareAlike(i, level)).Sum() / total;
        }

        Ceiling = _isKnown && bins.Sum(bin => bin.Sum) / total < MaxUsedShare ? maxNats : 0;
    }

    /// <summary>The most nats that a fair part of the view can have.</summary>
    public double Ceiling { get; }

    public static int BinOf(Ground ground) => ground.Level / BinWidth;

    /// <summary>
    /// ln p(ground | anywhere in the view) − ln p(ground | under an object). It is 0 in a plain view.
    /// </summary>
    public double Nats(SeenObject seen) => _isKnown && seen.Has(Measured.Ground)
        ? Math.Clamp(Math.Log(seen.Ground.Share / _used[seen.Ground.Level]), -_maxNats, _maxNats)
        : 0;

    private static double ShareAlike(int bin, int level)
    {
        var first = Math.Max(bin * BinWidth, level - Ground.Tolerance);
        var end = Math.Min((bin + 1) * BinWidth, level + Ground.Tolerance + 1);
        return Math.Max(0, end - first) / (double)BinWidth;
    }
}
