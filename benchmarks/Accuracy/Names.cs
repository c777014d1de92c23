namespace ChangeDetection.Accuracy;

/// <summary>What an object detector adds. <see cref="Bench.DetectorVariable"/> must name one.</summary>
internal static class Names
{
    public static int ClipsWithBicycle(Bench bench) =>
        Watch(bench).Count(clip => clip.Events.Any(found => found.Label == "bicycle"));

    /// <summary>Each test clip of Ped2, with the labels of its events.</summary>
    public static Markdown Table(Bench bench)
    {
        var table = new Markdown("Labels of a clip's events", "Ped2's test clips");
        var byLabels = Watch(bench).Index().GroupBy(
            clip => string.Join(", ", clip.Item.Events.Select(found => found.Label ?? "none").Distinct().Order()),
            clip => clip.Index + 1);
        byLabels.ToList().ForEach(clips => table.Row(clips.Key, string.Join(", ", clips)));
        return table;
    }

    private static IReadOnlyList<Pipeline.ClipResult> Watch(Bench bench) =>
        bench.Detect(bench.Train(bench.TrainingClips(Bench.Ped2), withDetector: true), bench.TestClips(Bench.Ped2));
}
