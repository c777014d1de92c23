using ChangeDetection.Activity.Occupancy;
using ChangeDetection.Activity.Pace;
using ChangeDetection.Activity.Posture;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Merging;

/// <summary>
/// Multiplies a model's sums by a share, so that its footage counts for less beside what is added. Its means and
/// variances stay as they are.
/// </summary>
internal static class Fading
{
    public static SceneStatistics Faded(this SceneStatistics scene, double keep) => scene with
    {
        ByPlace = scene.ByPlace.ToDictionary(pair => pair.Key, pair => new PlaceSums(
            Times(pair.Value.Weight, keep), Times(pair.Value.Sum, keep), Times(pair.Value.Squares, keep))),
        Totals = scene.Totals.ToDictionary(
            pair => pair.Key,
            pair => new Moments(keep * pair.Value.Count, keep * pair.Value.Sum, keep * pair.Value.Squares)),
    };

    public static PaceModel Faded(this PaceModel pace, double keep) =>
        pace with { Sums = Array.ConvertAll(pace.Sums, sums => Array.ConvertAll(sums, sum => keep * sum)) };

    public static OccupancyModel Faded(this OccupancyModel occupancy, double keep) => occupancy with
    {
        Seconds = keep * occupancy.Seconds,
        Sums = Times(occupancy.Sums, keep),
        Squares = Times(occupancy.Squares, keep),
    };

    // An update may bring no outlines at all, and the sums must not then dwindle to nothing.
    public static PostureModel Faded(this PostureModel posture, double keep)
    {
        keep = Math.Clamp(PostureSettings.Default.LeastSeconds / posture.Changes[^2], keep, 1);
        return posture with
        {
            Places = Array.ConvertAll(posture.Places, sums => Times(sums, keep)),
            Changes = Times(posture.Changes, keep),
        };
    }

    private static float[] Times(float[] sums, double share) => Array.ConvertAll(sums, sum => (float)(share * sum));
}
