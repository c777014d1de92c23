namespace ChangeDetection.Activity.Alarms;

/// <summary>The verdict on one frame.</summary>
/// <param name="Snapshot">What was seen.</param>
/// <param name="Scores">For each <see cref="Detector"/>, its statistic over its threshold.</param>
/// <param name="Alarm">Why the frame is in alarm, or null if it is not.</param>
internal sealed record FrameResult(Snapshot Snapshot, double[] Scores, Explanation? Alarm)
{
    public double Score { get; } = Scores.Max();

    /// <summary>The shapes that were judged, each beside its normal one.</summary>
    public IReadOnlyList<ShapeOutline> Outlines { get; init; } = [];

    public double this[Detector detector] => Scores[(int)detector];
}
