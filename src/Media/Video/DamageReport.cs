using static System.FormattableString;

namespace ChangeDetection.Media.Video;

/// <summary>Gathers the damaged stretches of one clip into a few warnings.</summary>
internal sealed class DamageReport
{
    // Errors closer than this, in seconds, are one stretch.
    private const double Apart = 2;
    private const int MostListed = 10;

    private readonly List<(double Start, double End)> _stretches = [];

    /// <summary>Whether there are more stretches than it lists.</summary>
    public bool IsFull { get; private set; }

    public void Add(double start, double end)
    {
        if (_stretches is [.., var last] && start - last.End <= Apart)
        {
            _stretches[^1] = (last.Start, end);
        }
        else if (_stretches.Count < MostListed)
        {
            _stretches.Add((start, end));
        }
        else
        {
            IsFull = true;
        }
    }

    /// <param name="isComplete">False if the search stopped with damage still to come.</param>
    public IEnumerable<string> Warnings(bool isComplete = true)
    {
        foreach (var (start, end) in _stretches)
        {
            var (from, to) = (Invariant($"{start:0.0} s"), Invariant($"{Math.Max(end, 0.1):0.0} s"));
            var when = start == 0 ? $"in its first {to}"
                : from == to ? $"at about {from}"
                : $"from about {from} to {to}";
            yield return $"damaged {when}: frames there are missing or spoiled";
        }

        if (IsFull || !isComplete)
        {
            yield return Invariant($"more damage, after {_stretches[^1].End:0.0} s, is not listed");
        }
    }
}
