namespace ChangeDetection.Pipeline;

/// <summary>What a <see cref="CameraSession"/> knows after one frame.</summary>
public sealed class FrameVerdict
{
    internal FrameVerdict()
    {
    }

    /// <summary>The frame's number in the session, from 0.</summary>
    public int Frame { get; internal init; }

    /// <summary>Seconds from the session's first frame, as the events' times are.</summary>
    public double Time { get; internal init; }

    /// <summary>Higher is more abnormal. An alarm starts at 1, and lasts until the score falls below 0.8.</summary>
    public double Score { get; internal init; }

    /// <summary>Whether the frame is in alarm.</summary>
    public bool IsAlarm => Events.Count > 0;

    /// <summary>The events under way, as far as they have come: several if their causes are unrelated.</summary>
    public IReadOnlyList<AbnormalEvent> Events { get; internal init; } = [];

    /// <summary>The objects responsible, in the pixels of the frame that was given, or in the tracks' units.</summary>
    public IReadOnlyList<TrackedObject> Objects { get; internal init; } = [];
}
