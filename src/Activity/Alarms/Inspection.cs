namespace ChangeDetection.Activity.Alarms;

/// <summary>What lies behind a verdict, for someone who asks why there was no alarm.</summary>
/// <param name="Scores">By each object's identity, its strongest channel and its score on that.</param>
internal sealed record Inspection(IReadOnlyDictionary<int, (string Channel, double Score)> Scores)
{
    /// <summary>Row by row, 255 on the foreground and 0 elsewhere; null for a table, or if the view was lost.</summary>
    public (byte[] Pixels, int Width, int Height)? Foreground { get; init; }
}
