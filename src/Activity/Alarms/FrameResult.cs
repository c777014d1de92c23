using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Activity.Alarms;

/// <summary>The verdict on one frame.</summary>
/// <param name="Snapshot">What was seen.</param>
/// <param name="Scores">For each <see cref="Detector"/>, its statistic over its threshold.</param>
/// <param name="Alarm">Why the frame is in alarm, or null if it is not.</param>
internal sealed record FrameResult(Snapshot Snapshot, double[] Scores, Explanation? Alarm)
{
    public double Score { get; } = Scores.Max();

    /// <summary>The events under way. A frame in alarm has at least one.</summary>
    public IReadOnlyList<EventFrame> Events { get; init; } = [];

    /// <summary>The tracks in view, ignored or not. A frame that was not analysed has none.</summary>
    public IReadOnlyList<TrackSighting> Tracks { get; init; } = [];

    /// <summary>The shapes that were judged, each beside its normal one.</summary>
    public IReadOnlyList<ShapeOutline> Outlines { get; init; } = [];

    /// <summary>Only where it was asked for.</summary>
    public Inspection? Inspection { get; init; }

    public double this[Detector detector] => Scores[(int)detector];

    /// <summary>The same verdict, with its frame and time counted from the start of a file.</summary>
    public FrameResult At(int frame, double time) => frame == Snapshot.Frame && time == Snapshot.Time
        ? this
        : this with { Snapshot = Snapshot with { Frame = frame, Time = time } };
}
