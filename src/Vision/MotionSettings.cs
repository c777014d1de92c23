using ChangeDetection.Vision.Camera;
using ChangeDetection.Vision.Flow;
using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Tracking;

namespace ChangeDetection.Vision;

/// <summary>
/// The settings of a <see cref="MotionAnalyser"/> and of its stages. Pixels are those of the working size, which is
/// much the same for every camera.
/// </summary>
internal sealed record MotionSettings
{
    /// <summary>In seconds. Nothing can be followed across a longer hole in the recording.</summary>
    public double MaxStep { get; init; } = 2.5;

    /// <summary>In seconds. What has stood still for longer, such as a parked car, becomes part of the view.</summary>
    public float MaxStop { get; init; } = 120;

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

    public RepeatSettings Repeats { get; init; } = new();

    public RegistrationSettings Registration { get; init; } = new();

    public ForegroundSettings Foreground { get; init; } = new();

    public FlowSettings Flow { get; init; } = new();

    public SmoothedFlowSettings SmoothedFlow { get; init; } = new();

    public CutSettings Cuts { get; init; } = new();

    public BlobSettings Blobs { get; init; } = new();

    public TrackerSettings Tracker { get; init; } = new();
}
