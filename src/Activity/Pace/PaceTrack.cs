using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Pace;

/// <summary>One mover's filtered log speed.</summary>
internal sealed class PaceTrack(SceneScale scale, PaceSettings settings)
{
    private static readonly MotionFilterSettings Filtering = new();

    private readonly MotionFilter _motion = new(Filtering);

    public SeenObject Seen => _motion.Seen;

    public double Step => _motion.Step;

    /// <summary>Over the scene's usual speed.</summary>
    public double Speed => _motion.Velocity.Magnitude / scale.Speed;

    /// <summary>log(1 + speed). A plain logarithm would make much of the mismatches that give speeds near 0.</summary>
    public double LogSpeed => Math.Log(1 + Speed);

    /// <summary>From 0 to 1: how far that is to be believed.</summary>
    public double Weight => _motion.Weight >= settings.LeastConfidence ? _motion.Weight : 0;

    /// <summary>How slow it has lately kept, in standard deviations.</summary>
    public RunningMinimum Slowness { get; } = new(settings.Lasting);

    public void Update(SeenObject seen, double time) => _motion.Update(seen, time);
}
