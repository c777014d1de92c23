using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Accuracy;

/// <summary>One camera's test clips, watched by a model of its normal clips, against its labels.</summary>
internal sealed class CameraRun
{
    /// <summary>Every camera that has normal clips, test clips and labels, by the name that the docs give it.</summary>
    public static readonly (string Name, string Set)[] All =
    [
        ("Ped2", Bench.Ped2), ("Ped1", Bench.Ped1), ("UMN lawn", Bench.Umn), ("Le2i falls", Bench.Le2i),
        ("Motorway jams", Bench.Traffic), ("Empty office", Bench.Office), ("Open water", Bench.Canoe),
    ];

    // In seconds. An alarm this soon before a label is for the same thing, since labels are not so exact.
    private const double Slack = 0.2;

    private readonly List<(ClipResult Result, (double From, double To)[] Abnormal)> _clips;

    /// <param name="bench">The data.</param>
    /// <param name="set">The camera.</param>
    /// <param name="filter">An FFmpeg filter to put all its footage through first.</param>
    public CameraRun(Bench bench, string set, string? filter = null)
    {
        var (training, test, truth) = (bench.TrainingClips(set), bench.TestClips(set), bench.Truth(set).Stretches);
        var rate = Footage.Open(test[0]).Info.FrameRate;
        Results = bench.Detect(bench.Train(Altered(training)), Altered(test));
        _clips =
        [
            .. Results.Select(result => (result, truth[Path.GetFileNameWithoutExtension(result.Source)]
                .Select(range => (range.First / rate, (range.Last + 1) / rate)).ToArray())),
        ];

        string[] Altered(string[] clips) => filter is null ? clips : bench.Filter(filter, clips);
    }

    public IReadOnlyList<ClipResult> Results { get; }

    public int AbnormalClips => _clips.Count(clip => clip.Abnormal.Length > 0);

    /// <summary>For each clip that is found, the seconds from its label's start to the alarm.</summary>
    public IEnumerable<double> Delays => _clips.SelectMany(clip => clip.Result.Events
        .Where(found => clip.Abnormal.Any(span => found.End >= span.From && found.Start < span.To))
        .Take(1).Select(found => Math.Max(0, found.Start - clip.Abnormal[0].From)));

    /// <summary>The clips with an alarm that begins before their first label, or at all if they have none.</summary>
    public int EarlyClips => _clips.Count(clip => clip.Result.Events.Any(found =>
        clip.Abnormal is not [var first, ..] || found.Start < first.From - Slack));

    /// <summary>The share of the labelled time that is in alarm.</summary>
    public double Covered => _clips.SelectMany(clip => clip.Abnormal.SelectMany(span => Enumerable
        .Range(0, (int)(10 * (span.To - span.From)))
        .Select(tenth => span.From + (tenth / 10.0) + 0.001)
        .Select(time => clip.Result.Events.Any(found => found.Start <= time && time < found.End + 0.1))))
        .Average(isInAlarm => isInAlarm ? 1.0 : 0);

    /// <summary>The kinds of the clips' strongest events, the most common first.</summary>
    public string Kinds => string.Join(", ", Results
        .Select(clip => clip.Events.MaxBy(found => found.PeakScore)?.Kind).OfType<string>()
        .CountBy(kind => kind).OrderByDescending(kind => kind.Value).Select(kind => $"{kind.Value} `{kind.Key}`"));

    public static Markdown Table(Bench bench)
    {
        var table = new Markdown(
            "Camera", "Frame AUC", "Clips found", "Within 3 s", "Clips with an early or false alarm",
            "Labelled time in alarm", "Kind of each clip's strongest event");
        foreach (var (name, set) in All)
        {
            var run = new CameraRun(bench, set);
            table.Row(
                name,
                $"{bench.Evaluate(run.Results, set).Score.PooledAuc:0.000}",
                $"{run.Delays.Count()} of {run.AbnormalClips}",
                $"{run.Delays.Count(delay => delay <= 3)}",
                $"{run.EarlyClips} of {run.Results.Count}",
                $"{run.Covered:0%}",
                run.Kinds);
        }

        return table;
    }

    /// <summary>
    /// Each camera as if it had been another: trained and watched mirrored, resized or at another rate.
    /// </summary>
    public static Markdown Variants(Bench bench)
    {
        var table = new Markdown("Camera", "Mirrored", "Half the size", "Twice the size", "7 frames a second");
        string[] filters = ["hflip", "scale=trunc(iw/4)*2:trunc(ih/4)*2", "scale=2*iw:2*ih", "fps=7"];
        foreach (var (name, set) in All)
        {
            table.Row([name, .. filters.Select(filter => new CameraRun(bench, set, filter)).Select(run =>
                $"{run.Delays.Count()} of {run.AbnormalClips}; {run.EarlyClips} early")]);
        }

        return table;
    }
}
