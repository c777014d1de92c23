using ChangeDetection.Activity;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Accuracy;

/// <summary>The rate of alarms on normal footage that the model has not seen, against the rate asked for.</summary>
internal static class FalseAlarms
{
    public static Markdown Simulated(Bench bench)
    {
        var table = new Markdown(
            "Footage", "Trained on", "Watched for", "Asked, an hour", "Alarms", "Delivered, an hour");
        var folder = bench.NewFolder();
        Rows("Tracks", hours: 3, watched: 15, [1, 3, 10],
            (path, seed) => SimulatedWalkway.WriteTracks($"{path}.csv", 3600, seed));
        Rows("Rendered video", hours: 1, watched: 2, [10, 30],
            (path, seed) => SimulatedWalkway.Film($"{path}.mp4", 3600, seed));
        return table;

        void Rows(string name, int hours, int watched, double[] rates, Func<string, int, string> makeHour)
        {
            var clips = Enumerable.Range(1, hours + watched).AsParallel().AsOrdered()
                .Select(seed => makeHour(Path.Combine(folder, $"{seed}"), seed)).ToArray();
            foreach (var rate in rates)
            {
                var model = CameraModel.Train(clips[..hours], new TrainingOptions { FalseAlarmsPerHour = rate });
                var alarms = bench.Detect(model, clips[hours..]).Sum(clip => clip.Events.Count);
                var delivered = (double)alarms / watched;
                table.Row(name, $"{hours} h", $"{watched} h", $"{rate}", $"{alarms}", $"{delivered:0.0}");
            }
        }
    }

    /// <summary>Each quarter of the normal clips is watched by a model of the other three.</summary>
    public static Markdown Real(Bench bench)
    {
        var table = new Markdown("Normal clips", "Length", "Alarms", "Delivered, an hour", "Clips with an alarm");
        foreach (var (name, set) in new[] { ("Ped2", Bench.Ped2), ("Ped1", Bench.Ped1) })
        {
            var clips = bench.TrainingClips(set);
            var results = Enumerable.Range(0, 4).SelectMany(quarter => bench.Detect(
                bench.Train([.. clips.Where((_, i) => i % 4 != quarter)]),
                clips.Where((_, i) => i % 4 == quarter))).ToList();
            var (seconds, alarms) = (results.Sum(clip => clip.Frames) / 10.0, results.Sum(clip => clip.Events.Count));
            var alarmed = results.Where(clip => clip.Events.Count > 0)
                .Select(clip => Path.GetFileName(clip.Folder)).Order();
            var perHour = alarms * 3600 / seconds;
            table.Row(name, Spoken.Duration(seconds), $"{alarms}", $"{perHour:0}", string.Join(", ", alarmed));
        }

        return table;
    }
}
