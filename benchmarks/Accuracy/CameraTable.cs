using System.Text.RegularExpressions;
using ChangeDetection.Review.Evaluation;
using MathNet.Numerics.Statistics;

namespace ChangeDetection.Accuracy;

/// <summary>
/// Trains and detects on every camera of the data. A camera is a folder with train/, test/ and labels.csv.
/// </summary>
internal static class CameraTable
{
    /// <summary>
    /// An environment variable: a regular expression that keeps only the cameras whose folders match.
    /// </summary>
    public const string Filter = "CAMERAS";

    private const string Benchmark = "benchmark/";

    // A third of the benchmark, which played no part in choosing the defaults. Look at it only when a change is done.
    private static readonly string[] SetAside = ["cafeteria", "corridor", "lab-fall", "shanghaitech", "thermal"];

    public static Markdown Table(Bench bench, bool withDetector)
    {
        var wanted = new Regex(Environment.GetEnvironmentVariable(Filter) ?? "");
        var table = new Markdown("Camera", "Events found", "Median delay", "False incidents", "Frame AUC");
        var reports = Find(bench.Data("")).Where(set => wanted.IsMatch(set))
            .Select(set => (Set: set, Report: Headline.Measure(bench, set, withDetector))).ToList();
        foreach (var group in reports.GroupBy(each => GroupOf(each.Set)).OrderBy(group => group.Key.Order))
        {
            group.ToList().ForEach(each => table.Row(Cells($"`{each.Set}`", [each.Report])));
            table.Row(Cells($"**{group.Key.Title}**", [.. group.Select(each => each.Report)]));
        }

        var benchmark = reports.Where(each => GroupOf(each.Set).Order > 0).Select(each => each.Report).ToList();
        return benchmark.Count == 0 ? table : table.Row(Cells("**The whole benchmark**", benchmark));
    }

    private static IEnumerable<string> Find(string data) => Directory
        .EnumerateFiles(data, "labels.csv", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(data, Path.GetDirectoryName(path)!).Replace('\\', '/'))
        .Where(set => set == Bench.Umn || Directory.Exists(Path.Combine(data, set, "train")))
        .Order(StringComparer.Ordinal);

    private static (int Order, string Title) GroupOf(string set) =>
        !set.StartsWith(Benchmark, StringComparison.Ordinal) ? (0, "The first cameras")
        : SetAside.Contains(set[Benchmark.Length..]) ? (2, "The benchmark, set aside")
        : (1, "The benchmark, in view");

    private static string[] Cells(string name, IReadOnlyList<AccuracyReport> reports)
    {
        var delays = reports.SelectMany(report => report.Clips).SelectMany(clip => clip.DelaySeconds).ToList();
        var events = reports.Sum(report => report.Events);
        return
        [
            name,
            events > 0 ? $"{delays.Count} of {events}" : "",
            delays.Count > 0 ? $"{delays.Median():0.0} s" : "",
            $"{reports.Sum(report => report.FalseIncidents)} in {reports.Sum(report => report.NormalSeconds):0} s",
            $"{reports.Average(report => report.Score.PooledAuc):0.000}",
        ];
    }
}
