namespace ChangeDetection.Detection;

/// <summary>
/// Gathers evidence from the last few values of a statistic whose mean is zero on normal data, and estimates when
/// the change began. Memory and the time of a step are proportional to the window.
/// </summary>
internal abstract class Cusum
{
    private readonly double[] _newestFirst;

    private protected Cusum(int window)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(window);
        _newestFirst = new double[window];
    }

    /// <summary>The number of values taken since the start or the last reset.</summary>
    public long Steps { get; private set; }

    /// <summary>The statistic after the latest value.</summary>
    public double Value { get; private set; }

    /// <summary>How many of the latest values gave <see cref="Value"/> (p*); the fewest, if there is a tie.</summary>
    public int Length { get; private set; }

    /// <summary>The estimated first step of the change, t − p* + 1, counting steps from 1.</summary>
    public long ChangeStep => Steps - Length + 1;

    /// <summary>
    /// Takes the next value and returns the statistic. NaN stands for a missing value and counts as 0.
    /// </summary>
    public double Update(double value)
    {
        var held = (int)Math.Min(++Steps, _newestFirst.Length);
        Array.Copy(_newestFirst, 0, _newestFirst, 1, held - 1);
        _newestFirst[0] = double.IsNaN(value) ? 0 : value;
        (Value, Length) = Maximise(_newestFirst.AsSpan(0, held));
        return Value;
    }

    /// <summary>Forgets every value.</summary>
    public void Reset() => (Steps, Value, Length) = (0, 0, 0);

    private protected static (double Value, int Length) BestRun(ReadOnlySpan<double> newestFirst, bool average)
    {
        var best = (Value: double.NegativeInfinity, Length: 1);
        var sum = 0.0;
        for (var length = 1; length <= newestFirst.Length; length++)
        {
            sum += newestFirst[length - 1];
            var candidate = average ? sum / length : sum;
            if (candidate > best.Value)
            {
                best = (candidate, length);
            }
        }

        return best;
    }

    private protected abstract (double Value, int Length) Maximise(ReadOnlySpan<double> newestFirst);
}
