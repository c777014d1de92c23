using OpenCvSharp;

namespace ChangeDetection.Vision.Views;

/// <summary>Finds the empty view as the median of frames spread evenly over the footage, however long it is.</summary>
internal sealed class BackgroundLearner(Size size)
{
    private const int MostSamples = 96;

    private readonly List<byte[]> _samples = [];
    private long _stride = 1;
    private long _seen;

    public Size Size => size;

    public bool IsEmpty => _samples.Count == 0;

    /// <summary>The frames that were kept, as they were given.</summary>
    public IReadOnlyList<byte[]> Samples => _samples;

    /// <summary>Takes a frame's luma, which any other planes may follow.</summary>
    public void Add(ReadOnlySpan<byte> frame)
    {
        if (_seen++ % _stride != 0)
        {
            return;
        }

        _samples.Add(frame.ToArray());
        if (_samples.Count == MostSamples)
        {
            var position = 0;
            _samples.RemoveAll(_ => position++ % 2 == 1);
            _stride *= 2;
        }
    }

    public Background Finish()
    {
        // The light may differ between samples, so the median is taken again once they are brought to the same.
        byte[][] lumas = [.. _samples.Select(sample => sample[..(size.Width * size.Height)])];
        var rough = Array.ConvertAll(Medians(lumas).Level, level => (float)level);
        var exposure = new ExposureMeter(rough.Length);
        foreach (var sample in lumas)
        {
            var change = exposure.Measure(rough, sample);
            for (var i = 0; i < sample.Length; i++)
            {
                sample[i] = (byte)Math.Clamp(((sample[i] - change.Offset) / change.Gain) + 0.5f, 0, 255);
            }
        }

        return Medians(lumas);
    }

    private Background Medians(byte[][] samples)
    {
        var level = new byte[size.Width * size.Height];
        var deviation = new byte[level.Length];
        Span<byte> counts = stackalloc byte[256];
        var half = (samples.Length + 1) / 2;
        for (var i = 0; i < level.Length; i++)
        {
            counts.Clear();
            foreach (var sample in samples)
            {
                counts[sample[i]]++;
            }

            var median = 0;
            for (int below = counts[0]; below < half; below += counts[median])
            {
                median++;
            }

            level[i] = (byte)median;
            deviation[i] = (byte)Math.Min(255, MedianDeparture(counts, median, half) / Background.DeviationUnit);
        }

        return new Background(size.Width, size.Height, level, deviation);
    }

    // Interpolated within the last grey level, because a quiet pixel departs by less than one.
    private static float MedianDeparture(ReadOnlySpan<byte> counts, int median, int half)
    {
        int within = counts[median];
        if (within >= half)
        {
            return 0.5f * half / within;
        }

        for (var distance = 1; ; distance++)
        {
            var ring = (median >= distance ? counts[median - distance] : 0)
                + (median + distance < counts.Length ? counts[median + distance] : 0);
            if (within + ring >= half)
            {
                return distance - 0.5f + ((float)(half - within) / ring);
            }

            within += ring;
        }
    }
}
