namespace ChangeDetection.Detection;

/// <summary>The largest sum of the last p values, for p up to a window (Vaswani 2007, definition 10).</summary>
/// <param name="window">The most values in a sum (p max).</param>
internal sealed class PartialSumCusum(int window) : Cusum(window)
{
    private protected override (double Value, int Length) Maximise(ReadOnlySpan<double> newestFirst) =>
        BestRun(newestFirst, average: false);
}
