namespace ChangeDetection.Vision.Views;

/// <summary>
/// Measures how the light has changed between the background and a frame, taking no notice of objects.
/// </summary>
internal sealed class ExposureMeter(int pixels)
{
    private const int Samples = 600;

    // A prime, so that the samples fall on no pattern of rows or columns.
    private const long Leap = 104729;

    // In grey levels: how far from the fitted line a sample still counts, in each round of fitting.
    private static readonly float[] Tolerances = [24, 12, 8];

    private readonly int[] _places = [.. Enumerable.Range(0, Samples).Select(i => (int)(i * Leap % pixels)).Order()];
    private readonly float[] _before = new float[Samples];
    private readonly float[] _now = new float[Samples];

    /// <summary>In the frame last measured, the median departure from the background, in grey levels.</summary>
    public float Noise { get; private set; }

    public Change Measure(ReadOnlySpan<float> background, ReadOnlySpan<byte> frame)
    {
        for (var i = 0; i < Samples; i++)
        {
            _before[i] = background[_places[i]];
            _now[i] = frame[_places[i]];
        }

        var change = new Change(MedianRatio(), 0);
        foreach (var tolerance in Tolerances)
        {
            change = Refit(change, tolerance);
        }

        Span<int> departures = stackalloc int[64];
        for (var i = 0; i < Samples; i++)
        {
            departures[(int)Math.Min(63, Math.Abs(_now[i] - (change.Gain * _before[i]) - change.Offset) + 0.5f)]++;
        }

        Noise = MedianBin(departures);
        return change;
    }

    private static int MedianBin(ReadOnlySpan<int> counts)
    {
        var bin = 0;
        for (var below = counts[0]; below < Samples / 2; below += counts[bin])
        {
            bin++;
        }

        return bin;
    }

    private float MedianRatio()
    {
        const int PerUnit = 64;
        Span<int> counts = stackalloc int[8 * PerUnit];
        for (var i = 0; i < Samples; i++)
        {
            counts[Math.Clamp((int)((PerUnit * (_now[i] + 1) / (_before[i] + 1)) + 0.5f), 1, counts.Length - 1)]++;
        }

        return (float)MedianBin(counts) / PerUnit;
    }

    private Change Refit(Change change, float tolerance)
    {
        double count = 0, sumX = 0, sumY = 0, sumXX = 0, sumXY = 0;
        for (var i = 0; i < Samples; i++)
        {
            var (x, y) = (_before[i], _now[i]);
            if (Math.Abs(y - (change.Gain * x) - change.Offset) < tolerance && y is > 0 and < 255)
            {
                count++;
                sumX += x;
                sumY += y;
                sumXX += x * x;
                sumXY += x * y;
            }
        }

        if (count < Samples / 10)
        {
            return change;
        }

        // A view of nearly one grey says nothing of the gain, so the slope is drawn towards the one so far.
        var pull = 16 * count;
        var gain = (sumXY - (sumX * sumY / count) + (pull * change.Gain)) / (sumXX - (sumX * sumX / count) + pull);
        gain = Math.Max(gain, 0.02);
        return new Change((float)gain, (float)((sumY - (gain * sumX)) / count));
    }

    /// <summary>
    /// The frame is about <paramref name="Gain"/> times the background, plus <paramref name="Offset"/>.
    /// </summary>
    public readonly record struct Change(float Gain, float Offset);
}
