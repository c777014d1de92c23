namespace ChangeDetection.Detection;

/// <summary>
/// The largest mean of the last p values, for p up to a window (Vaswani's modified CUSUM, equation 4). On a rising
/// statistic the last value alone wins, so <see cref="PartialSumCusum"/> dates a gradual change better.
/// </summary>
/// <param name="window">The most values in a mean (Δ); the paper uses 5.</param>
internal sealed class WindowedMeanCusum(int window = 5) : Cusum(window)
{
    private protected override (double Value, int Length) Maximise(ReadOnlySpan<double> newestFirst) =>
        BestRun(newestFirst, average: true);
}
