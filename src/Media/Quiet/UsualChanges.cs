using OpenCvSharp;

namespace ChangeDetection.Media.Quiet;

/// <summary>Compares pictures block by block, and knows which blocks change while the view is empty.</summary>
/// <param name="size">Of the pictures.</param>
/// <param name="gain">The most by which the analysis multiplies their contrast.</param>
/// <param name="settings">The settings.</param>
internal sealed class UsualChanges(Size size, float gain, QuietSettings settings)
{
    // In working pixels. The smallest object fills about two blocks.
    private const int Side = 4;

    // The median absolute deviation of a Gaussian, over its standard deviation.
    private const float MadShare = 0.6745f;

    private readonly Size _grid = new(size.Width / Side, size.Height / Side);
    private readonly Dictionary<int, double> _excusedUntil = [];

    /// <summary>The mean luma of each block of a frame.</summary>
    public float[] Blocks(ReadOnlySpan<byte> pixels)
    {
        var blocks = new float[_grid.Width * _grid.Height];
        for (var y = 0; y < Side * _grid.Height; y++)
        {
            var row = pixels[(y * size.Width)..];
            var sums = blocks.AsSpan(y / Side * _grid.Width, _grid.Width);
            for (var x = 0; x < sums.Length; x++)
            {
                var at = Side * x;
                sums[x] += (row[at] + row[at + 1] + row[at + 2] + row[at + 3]) / (float)(Side * Side);
            }
        }

        return blocks;
    }

    /// <summary>Takes two pictures in which, and between which, there was nothing to see.</summary>
    public void Learn(float[] before, float[] after, double time)
    {
        // The next digit of a clock covers other pixels, close by.
        foreach (var block in Changed(before, after))
        {
            for (var near = 0; near < 9; near++)
            {
                _excusedUntil[block + ((near / 3) - 1) * _grid.Width + (near % 3) - 1] = time + settings.Excuse;
            }
        }
    }

    /// <summary>Whether two pictures differ only as those of the empty view do.</summary>
    public bool AreAlike(float[] before, float[] after, double time) =>
        _excusedUntil.Values.Count(until => until > time) <= settings.MostExcused * before.Length
        && Changed(before, after).TrueForAll(block => _excusedUntil.GetValueOrDefault(block) > time);

    // The exposure may shift all the blocks together.
    private List<int> Changed(float[] before, float[] after)
    {
        const int Stride = 7;
        var sample = new float[before.Length / Stride];
        for (var i = 0; i < sample.Length; i++)
        {
            sample[i] = after[Stride * i] - before[Stride * i];
        }

        Array.Sort(sample);
        var shift = sample[sample.Length / 2];
        var deviation = (sample[3 * sample.Length / 4] - sample[sample.Length / 4]) / (2 * MadShare);
        var least = Math.Clamp(
            settings.LeastDeviations * deviation, settings.LeastChange / gain, 2 * settings.LeastChange / gain);
        var changed = new List<int>();
        for (var i = 0; i < before.Length; i++)
        {
            if (Math.Abs(after[i] - before[i] - shift) > least)
            {
                changed.Add(i);
            }
        }

        return changed;
    }
}
