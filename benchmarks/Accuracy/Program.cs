using System.Text.RegularExpressions;
using ChangeDetection.Accuracy;

if (args is not [var page, var data, .. var wanted] || !Directory.Exists(Path.Combine(data, "ucsd")))
{
    Console.Error.WriteLine("Usage: scripts/accuracy DATA [TABLE...]. docs/accuracy.md says what DATA must hold.");
    return 2;
}

using var bench = new Bench(data, new RunCache(Path.Combine(AppContext.BaseDirectory, "cache")));
var tables = new Dictionary<string, Func<Bench, Markdown>>
{
    ["cameras"] = each => CameraTable.Table(each, withDetector: false),
    ["named-cameras"] = each => CameraTable.Table(each, withDetector: true),
    ["names"] = Names.Table,
    ["every-camera"] = CameraRun.Table,
    ["luggage"] = LeftLuggage.Table,
    ["headline"] = Headline.Table,
    ["variants"] = CameraRun.Variants,
    ["activities"] = ActivityAblation.Table,
    ["parts"] = Ablation.Table,
    ["foreground"] = ForegroundAccuracy.Table,
    ["formation"] = SwayingFormation.Table,
    ["tracks"] = TrackAccuracy.Table,
    ["altered"] = AlteredClips.Table,
    ["simulated-rate"] = FalseAlarms.Simulated,
    ["real-rate"] = RealRates.Table,
    ["second-halves"] = FalseAlarms.SecondHalves,
    ["contamination"] = Contamination.Table,
    ["troubles"] = DisturbedClips.Table,
    ["disturbances"] = DisturbanceTrial.Table,
    ["day-and-night"] = DisturbedClips.DayAndNight,
    ["quiet"] = QuietSplices.Table,
    ["update"] = Updates.Halves,
    ["marks"] = Updates.Marks,
    ["scan"] = Scans.Table,
    ["scan-jams"] = Scans.Jams,
};
if (wanted.Except(tables.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no table '{unknown}'. There are: {string.Join(", ", tables.Keys)}.");
    return 2;
}

foreach (var (name, measure) in tables.Where(table => IsWanted(table.Key)))
{
    var table = measure(bench).ToString();
    Console.WriteLine($"{name}\n{table}");
    if (Environment.GetEnvironmentVariable(CameraTable.Filter) is not null)
    {
        continue;
    }

    var place = new Regex($"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", RegexOptions.Singleline);
    var pages = Directory.GetFiles(Path.GetDirectoryName(Path.GetFullPath(page))!, "*.md");
    foreach (var path in pages.Where(path => place.IsMatch(File.ReadAllText(path))))
    {
        File.WriteAllText(path, place.Replace(File.ReadAllText(path), _ => table));
    }
}

return 0;

bool IsWanted(string name) => wanted.Length > 0
    ? wanted.Contains(name)
    : bench.Detector is not null || name is not ("names" or "named-cameras");
