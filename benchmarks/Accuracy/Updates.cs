using System.Globalization;
using ChangeDetection.Pipeline;
using ChangeDetection.Review.Evaluation;

namespace ChangeDetection.Accuracy;

/// <summary>What <c>update</c> does to a model of Ped2, with more footage and with marks.</summary>
internal static class Updates
{
    private const double SpeedUp = 2.5;

    // The test clips whose labelled objects are cyclists (model-labelled).
    private static readonly int[] MarkedCyclists = [1, 2, 3, 5];
    private static readonly int[] OtherCyclists = [6, 9, 10, 11];

    public static Markdown Halves(Bench bench)
    {
        var clips = bench.TrainingClips(Bench.Ped2);
        var first = bench.Train(clips[..(clips.Length / 2)]);
        var table = new Markdown("Ped2's model", "Frame AUC", "Clips found", "Incidents in each test clip");
        Row("The first half", first);
        Row("The first half, updated with the second", first.Update(clips[(clips.Length / 2)..]));
        Row("Both at once", bench.Train(clips));
        return table;

        void Row(string name, CameraModel model)
        {
            var results = bench.Detect(model, bench.TestClips(Bench.Ped2));
            var report = bench.Evaluate(results, Bench.Ped2);
            var incidents = results.Select(clip => clip.Events.DistinctBy(found => found.Incident).Count());
            table.Row(name, $"{report.Score.PooledAuc:0.0000}", $"{report.ClipsFound}", string.Join(' ', incidents));
        }
    }

    public static Markdown Marks(Bench bench)
    {
        var (model, clips) = (bench.Train(bench.TrainingClips(Bench.Ped2)), bench.TestClips(Bench.Ped2));
        var marks = Path.Combine(bench.NewFolder(), "marks.csv");
        File.WriteAllLines(marks,
        [
            "source,start,end,mark",
            .. bench.Detect(model, MarkedCyclists.Select(number => clips[number - 1])).SelectMany(clip =>
                clip.Events.Select(found => $"\"{clip.Source}\",{found.EstimatedOnset},{found.End},normal")),
        ]);
        var marked = model.Update([], new UpdateOptions { MarksPath = marks });
        var table = new Markdown("Ped2's frames in alarm", "Before", "After");
        Row("The marked cyclists (clips 1, 2, 3, 5)", [.. MarkedCyclists.Select(number => clips[number - 1])]);
        Row("Other cyclists (clips 6, 9, 10, 11)", [.. OtherCyclists.Select(number => clips[number - 1])]);
        Row("The cart (clip 4)", [clips[3]]);
        Row("A skater (clip 12)", [clips[11]]);

        // The walkers are sped up too, so only alarms whose box is on the cyclist count.
        var fast = bench.Filter($"setpts=PTS/{SpeedUp},fps=source_fps", clips[9]);
        var truth = File.ReadLines(bench.Data($"{Bench.Ped2}/boxes.csv")).Select(line => line.Split(','))
            .Where(row => row[0] == "Test010")
            .Select(row => Array.ConvertAll(row[1..], field => double.Parse(field, CultureInfo.InvariantCulture)))
            .ToLookup(row => (int)Math.Round(row[0] / SpeedUp), row => new Box(row[1], row[2], row[3], row[4]));
        return table.Row($"The cyclist of clip 10 at {SpeedUp} times the speed", OnTruth(model), OnTruth(marked));

        void Row(string name, string[] some) => table.Row(name, InAlarm(model, some), InAlarm(marked, some));

        string InAlarm(CameraModel by, string[] some) => $"{Scored(by, some).Sum(clip => clip.Alarms.Count(on => on))}";

        string OnTruth(CameraModel by) => $"{Scored(by, fast)[0].Boxes
            .Where(seen => truth[seen.Frame].Any(box => box.Overlap(seen.Box) > seen.Box.Area / 2))
            .DistinctBy(seen => seen.Frame).Count()}";

        IReadOnlyList<ScoredClip> Scored(CameraModel by, string[] some) =>
            ResultsFolder.Read(Path.GetDirectoryName(bench.Detect(by, some)[0].Folder)!, []);
    }
}
