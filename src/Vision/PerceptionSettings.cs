using ChangeDetection.Vision.Camera;
using ChangeDetection.Vision.Detections;
using ChangeDetection.Vision.Flow;
using ChangeDetection.Vision.Objects;
using ChangeDetection.Vision.Tracking;

namespace ChangeDetection.Vision;

/// <summary>
/// The settings of a <see cref="Perception"/> and of its stages. Pixels are those of the working size, which is
/// much the same for every camera.
/// </summary>
internal sealed record PerceptionSettings
{
    /// <summary>In seconds. Nothing can be followed across a longer hole in the recording.</summary>
    public double MaxStep { get; init; } = 2.5;

    /// <summary>
    /// In seconds: for how long a picture that stops is taken for a repeat. One object may really have stopped dead.
    /// </summary>
    public double MaxRepeat { get; init; } = 0.55;

    /// <summary>
    /// In seconds: how often an empty, unchanging view is looked at all the same, for what creeps and for the light.
    /// </summary>
    public double QuietInterval { get; init; } = 0.6;

    /// <summary>Fewer changed pixels than this cannot start a track.</summary>
    public int MinChangedPixels { get; init; } = 6;

    /// <summary>
    /// In seconds: the view is followed this often, which is as good as in every frame and costs less.
    /// </summary>
    public float LearningInterval { get; init; } = 0.3f;

    /// <summary>The share of the view that disturbances must hide for that to be reported.</summary>
    public float Obscured { get; init; } = 0.2f;

    public RepeatSettings Repeats { get; init; } = new();

    public RegistrationSettings Registration { get; init; } = new();

    public ObjectSettings Objects { get; init; } = new();

    public DoubtSettings Doubts { get; init; } = new();

    public FlowSettings Flow { get; init; } = new();

    public BlobSettings Blobs { get; init; } = new();

    public TrackerSettings Tracker { get; init; } = new();
}
