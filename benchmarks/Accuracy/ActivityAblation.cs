using ChangeDetection.Formats.Models;
using ChangeDetection.Review.Evaluation;

namespace ChangeDetection.Accuracy;

/// <summary>
/// Each camera's frame AUC and clips found with one activity left out, and the thresholds as they were.
/// </summary>
internal static class ActivityAblation
{
    private static readonly string[] LeftOut = ["scene", "pace", "occupancy", "posture"];

    public static Markdown Table(Bench bench)
    {
        var table = new Markdown(["Camera", "All", .. LeftOut.Select(activity => $"No {activity}")]);
        foreach (var (name, set) in CameraRun.All)
        {
            var (model, truth) = (bench.Train(bench.TrainingClips(set)).Stored, bench.Truth(set).Stretches);
            var clips = bench.TestClips(set).Zip(Bench.Observe(model, bench.TestClips(set))).ToList();
            var variants = LeftOut.Select(activity => model with { Activities = model.Activities.Without(activity) });
            table.Row([name, .. variants.Prepend(model).Select(Measure)]);

            string Measure(StoredModel variant)
            {
                var frames = clips.AsParallel().AsOrdered().Select(clip =>
                {
                    var judge = variant.StartJudge(sensitivity: 1, seed: 0);
                    var labels = truth[Path.GetFileNameWithoutExtension(clip.First)];
                    return clip.Second.ConvertAll(snapshot => (
                        judge.Judge(snapshot).Score,
                        IsAbnormal: labels.Any(range => range.Overlaps(new(snapshot.Frame, snapshot.Frame)))));
                }).ToList();
                var all = frames.SelectMany(clip => clip).ToList();
                var curve = RocCurve.Of(
                    [.. all.Select(frame => frame.Score)], [.. all.Select(frame => frame.IsAbnormal)]);
                return $"{curve?.Area:0.000}; {frames.Count(clip => clip.Exists(frame => frame is ( >= 1, true)))}";
            }
        }

        return table;
    }
}
