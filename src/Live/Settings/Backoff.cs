namespace ChangeDetection.Live.Settings;

/// <summary>How long to wait before trying a server again.</summary>
internal static class Backoff
{
    /// <summary>Half a second after the first failure, doubling up to 10 s.</summary>
    public static TimeSpan After(int failures) => TimeSpan.FromSeconds(Math.Min(10, 0.25 * Math.Pow(2, failures)));
}
