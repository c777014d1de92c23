using System.Text.Json.Serialization;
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

    /// <summary>The length of a pass through the neighbourhood of a grid point, which is two spacings across.</summary>
    [JsonIgnore]
    public double PassLength => 2 * Grid.Spacing;

    /// <summary>Measures the clips, and on the way shows their movers to the learner of classes.</summary>
    /// <exception cref="InvalidDataException">Too little moves.</exception>
    public static SceneScale Measure(
        IReadOnlyList<IReadOnlyList<Snapshot>> clips, SceneSettings settings, ClassLearner classes)
    {
        var (speeds, lengths) = (new List<double>(), new List<double>());
        var (left, top, right, bottom) = (double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);
        var (motion, stride, frame) = (0.0, 1 + (clips.Sum(clip => clip.Count) / MostFrames), 0);
        foreach (var clip in clips)
        {
            var movers = new TrackStates<Numbered>(() => new(classes.NextTrack(), new MotionFilter(settings.Filter)));
            foreach (var snapshot in clip)
            {
                var isSampled = frame++ % stride == 0 || speeds.Count < MostFrames;
                foreach (var seen in snapshot.Segments)
                {
                    var (track, mover) = movers.Of(seen.Key, snapshot.Time);
                    mover.Update(seen, snapshot.Time);
                    classes.Add(track, mover);
                    if (!seen.IsBelieved)
                    {
                        continue;
                    }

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

    /// <exception cref="InvalidDataException">The stored numbers are out of range.</exception>
    public void Validate()
    {
        if (Grid is not { Columns: > 1 and < 1000, Rows: > 1 and < 1000, Spacing: > 0 } || !(Length > 0 && Speed > 0))
        {
            throw new InvalidDataException("the scene's grid or scale is out of range");
        }
    }

    private sealed record Numbered(int Track, MotionFilter Filter);
}
