using ChangeDetection.Pipeline;

namespace ChangeDetection.Accuracy;

/// <summary>The rate of alarms on normal footage that the model has not seen, against the rate asked for.</summary>
internal static class FalseAlarms
{
    public static Markdown Simulated(Bench bench)
    {
        var table = new Markdown(
            "Footage", "Trained on", "Watched for", "Asked, an hour", "Incidents", "Delivered, an hour");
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
                var alarms = bench.Detect(model, clips[hours..])
                    .Sum(clip => clip.Events.DistinctBy(found => found.Incident).Count());
                var delivered = (double)alarms / watched;
                table.Row(name, $"{hours} h", $"{watched} h", $"{rate}", $"{alarms}", $"{delivered:0.0}");
            }
        }
    }

    /// <summary>Long normal footage: each camera's second half, watched by a model of its first.</summary>
    public static Markdown SecondHalves(Bench bench)
    {
        var table = new Markdown("Footage", "Incidents", "Their kinds");
        Row("Grand Central, 40 min of tracks with a rush", "tracks/grand-central-{0}.csv", 1.25);
        Row("The mall, 8 min at 2 frames a second", "mall/{1}/{0}.mp4", null);
        return table;

        void Row(string name, string pattern, double? rate)
        {
            var model = CameraModel.Train([Half("first", "train")], new TrainingOptions { FrameRate = rate });
            var events = model.Detect(Half("second", "test"), bench.NewFolder(), new() { FrameRate = rate }).Events;
            string[] kinds = [.. events.DistinctBy(found => found.Incident).Select(found => $"`{found.Kind}`")];
            table.Row(name, $"{kinds.Length}", string.Join(", ", kinds));

            string Half(string half, string folder) => bench.Data(pattern.Replace("{0}", half).Replace("{1}", folder));
        }
    }
}
