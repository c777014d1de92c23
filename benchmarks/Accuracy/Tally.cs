namespace ChangeDetection.Accuracy;

/// <summary>How many things were found rightly, were found at all, and were there.</summary>
internal sealed record Tally(long Hits, long Found, long Real, int? Switches)
{
    public double Precision => (double)Hits / Found;

    public double Recall => (double)Hits / Real;

    public double F => 2.0 * Hits / (Found + Real);
}
