using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Scanning;

namespace ChangeDetection.Accuracy;

/// <summary>Hides a few abnormal clips, drawn at random, among normal ones, and sees where a scan ranks them.</summary>
internal static class Scans
{
    public static Markdown Table(Bench bench) =>
        Ranks(bench, "Ped2's 16 normal clips", bench.TrainingClips(Bench.Ped2), bench.TestClips(Bench.Ped2), 2);

    public static Markdown Jams(Bench bench)
    {
        var jams = File.ReadLines(bench.Data("ucsd/traffic/labels.csv")).Skip(1)
            .Select(line => bench.Data($"ucsd/traffic/test/{line.Split(',')[0]}.avi"));
        string[] light = [.. Directory.GetFiles(bench.Data("ucsd/traffic/train")).Order(StringComparer.Ordinal)];
        return Ranks(bench, $"{light.Length} clips of light traffic", light, [.. jams], 3);
    }

    private static Markdown Ranks(Bench bench, string name, string[] normal, string[] abnormal, int hidden)
    {
        var draws = int.TryParse(Environment.GetEnvironmentVariable("SCAN_DRAWS"), out var wanted) ? wanted : 10;
        var table = new Markdown($"Among {name}", "Their ranks", "Their peaks", "Highest normal peak");
        var random = new Random(1);
        for (var draw = 0; draw < draws; draw++)
        {
            var chosen = abnormal.OrderBy(_ => random.Next()).Take(hidden).ToArray();
            var clips = normal.Concat(chosen).OrderBy(_ => random.Next()).ToArray();
            var found = new Scan(bench.NewFolder(), new TrainingOptions(), new DetectionOptions())
                .Run(clips, CancellationToken.None);
            var ranked = found.Batch.Clips.Select(clip => (clip.Source, Peak: PeakOf(clip)))
                .OrderByDescending(clip => clip.Peak).ToList();
            var places = chosen.Select(path => ranked.FindIndex(clip => clip.Source == path)).ToList();
            string[] row =
            [
                string.Join(", ", chosen.Select(path => Path.GetFileNameWithoutExtension(path)[^7..])),
                string.Join(", ", places.Select(place => place + 1)),
                string.Join(", ", places.Select(place => $"{ranked.ElementAtOrDefault(place).Peak:0.00}")),
                $"{ranked.First(clip => !chosen.Contains(clip.Source)).Peak:0.00}",
            ];
            Console.Error.WriteLine($"{string.Join(" | ", row)} ({found.Cameras.Count} camera)");
            table.Row(row);
        }

        return table;
    }

    private static double PeakOf(ClipResult clip) =>
        clip.Events.Select(found => found.PeakScore).Concat(clip.Moments.Select(each => each.Score)).Append(0).Max();
}
