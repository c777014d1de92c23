using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ChangeDetection.Activity.Scene;

/// <summary>The units that a scene sets for itself, so that no setting depends on the camera.</summary>
/// <param name="Grid">The places.</param>
/// <param name="Length">The usual size of an object; for bare points, how far one usually goes in a second.</param>
/// <param name="Speed">The usual speed of what moves.</param>
internal sealed record SceneScale(PlaceGrid Grid, double Length, double Speed)
{
    private const int MostFrames = 5000;

    /// <exception cref="InvalidDataException">Too little moves.</exception>
    public static SceneScale Measure(IReadOnlyList<IReadOnlyList<Snapshot>> clips, SceneSettings settings)
    {
        var (speeds, lengths) = (new List<double>(), new List<double>());
        var (left, top, right, bottom) = (double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);
        var (motion, stride, frame) = (0.0, 1 + (clips.Sum(clip => clip.Count) / MostFrames), 0);
        foreach (var clip in clips)
        {
            var movers = new TrackStates<MotionFilter>(() => new MotionFilter(settings.Filter));
            foreach (var snapshot in clip)
            {
                var isSampled = frame++ % stride == 0 || speeds.Count < MostFrames;
                foreach (var seen in snapshot.Movers)
                {
                    var mover = movers.Of(seen.Id, snapshot.Time);
                    mover.Update(seen, snapshot.Time);
                    (left, top) = (Math.Min(left, seen.X), Math.Min(top, seen.Y));
                    (right, bottom) = (Math.Max(right, seen.X), Math.Max(bottom, seen.Y));
                    if (mover.Confidence > 0.3 && mover.Velocity != 0)
                    {
                        motion += mover.Step;
                        speeds.AddRange(isSampled ? [mover.Velocity.Magnitude] : []);
                        lengths.AddRange(isSampled ? [Math.Sqrt(seen.Box.Area)] : []);
                    }
                }
            }
        }

        if (motion < settings.MinMotion)
        {
            throw new InvalidDataException(
                Invariant(
                    $"Objects must be seen moving for {settings.MinMotion} s in all, and are for {motion:0.#} s."));
        }

        var speed = speeds.Quantile(0.6);
        var length = lengths.Median() is > 0 and var size ? size : speed;
        var bounds = new Box(left, top, right - left, bottom - top);
        return new SceneScale(PlaceGrid.Over(bounds, settings.PlaceSpacing * length), length, speed);
    }
}
