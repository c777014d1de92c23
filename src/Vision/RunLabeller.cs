using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ChangeDetection.Vision;

/// <summary>Part of one row, from <paramref name="Start"/> up to but without <paramref name="End"/>.</summary>
internal readonly record struct Run(short Y, short Start, short End)
{
    public int Length => End - Start;
}

/// <summary>
/// Finds the 8-connected parts of a mask as runs, by union and find. OpenCV's labelling visits every pixel, and takes
/// several times as long on a mask that is mostly empty.
/// </summary>
internal sealed class RunLabeller
{
    private readonly List<Run> _runs = [];
    private readonly List<int> _labels = [];

    /// <summary>The runs of the mask last given, row by row.</summary>
    public ReadOnlySpan<Run> Runs => CollectionsMarshal.AsSpan(_runs);

    /// <summary>The part that each belongs to, from 0 in the order in which the parts begin.</summary>
    public ReadOnlySpan<int> Labels => CollectionsMarshal.AsSpan(_labels);

    /// <summary>Takes a mask of 0 and 255, and returns how many parts it has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Label(Plane<byte> mask)
    {
        _runs.Clear();
        _labels.Clear();
        for (var (y, above) = (0, 0); y < mask.Height; y++)
        {
            var first = _runs.Count;
            var row = mask.Row(y);
            for (var end = 0; row[end..].IndexOf((byte)255) is >= 0 and var gap;)
            {
                var start = end + gap;
                end = row[start..].IndexOf((byte)0) is >= 0 and var length ? start + length : row.Length;
                _labels.Add(_runs.Count);
                _runs.Add(new Run((short)y, (short)start, (short)end));
                while (above < first && _runs[above].End < start)
                {
                    above++;
                }

                for (var other = above; other < first && _runs[other].Start <= end; other++)
                {
                    var (a, b) = (Root(other), Root(_runs.Count - 1));
                    _labels[Math.Max(a, b)] = Math.Min(a, b);
                }
            }

            above = first;
        }

        // A run's parent comes before it, and so already has its part's number.
        var count = 0;
        for (var i = 0; i < _labels.Count; i++)
        {
            _labels[i] = _labels[i] == i ? count++ : _labels[_labels[i]];
        }

        return count;
    }

    private int Root(int run)
    {
        while (_labels[run] != run)
        {
            run = _labels[run] = _labels[_labels[run]];
        }

        return run;
    }
}
