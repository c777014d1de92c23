using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Evaluation;

namespace ChangeDetection.Review.Report;

/// <summary>Writes report.html from the results on disk, whichever run or machine made them.</summary>
internal static class ReportFile
{
    public const string Name = "report.html";

    /// <summary>Near the start of the page, it tells a report from a user's own file.</summary>
    public const string Signature = "<meta name=\"generator\" content=\"shapewatch\">";

    private const int FormatVersion = 2;

    // On all timelines together. It holds every frame of 9 hours at 30 a second, and keeps the page near 16 MB.
    private const double MostPoints = 1e6;

    /// <summary>Whether a file is a report.</summary>
    public static bool IsOne(string path) => FileHead.Of(path).Contains(Signature, StringComparison.Ordinal);

    /// <summary>Returns the report's path.</summary>
    public static string Write(
        StoredModel model, IReadOnlyList<RecordingResult> recordings, ReportRun run, CancellationToken cancel) =>
        Write([new ReportCamera("", model, run.ModelPath, recordings)], run, cancel);

    /// <summary>The same for several cameras, each with its own model.</summary>
    public static string Write(IReadOnlyList<ReportCamera> cameras, ReportRun run, CancellationToken cancel)
    {
        var recordings = cameras.SelectMany(camera => camera.Recordings);
        var frames = recordings.SelectMany(recording => recording.Clips).Sum(clip => (long)clip.Result.Frames);
        var framesPerPoint = (int)Math.Max(1, Math.Ceiling(frames / MostPoints));
        var statistics = Statistics(cameras);
        var curve = new SensitivityCurve(run.Sensitivity);
        var timelines = cameras.SelectMany((camera, i) => camera.Recordings
            .Select(recording => Read(recording, run, new ScoreTrace(statistics, framesPerPoint), curve, cancel))
            .Select(timeline => timeline with { Camera = i })).ToList();
        return Write(cameras, timelines, curve.Steps(), run);
    }

    /// <summary>The detectors that any of the cameras' models has.</summary>
    public static string[] Statistics(IEnumerable<ReportCamera> cameras) =>
    [
        .. cameras.SelectMany(camera => camera.Model.Ensemble().Channels)
            .Select(channel => channel.Detector).Distinct().Order().Select(EventCollector.NameOf),
    ];

    /// <summary>Writes the page for timelines that are ready. With no steps, it has no slider.</summary>
    public static string Write(
        IReadOnlyList<ReportCamera> cameras,
        IReadOnlyList<ReportRecording> timelines,
        IReadOnlyList<SensitivityCurve.Step> steps,
        ReportRun run)
    {
        var content = new
        {
            FormatVersion,
            run.Heading,
            run.Sensitivity,
            Steps = steps,
            run.Errors,
            Cameras = cameras.Select(camera => camera.Describe(run)),
            Recordings = timelines,
        };
        var path = Path.Combine(run.Root, Name);
        PendingFile.Write(path, stream => PageTemplate.Write(stream, content));
        return path;
    }

    // One file's scores at a time, since a day's would not fit in memory.
    private static ReportRecording Read(
        RecordingResult recording, ReportRun run, ScoreTrace trace, SensitivityCurve curve, CancellationToken cancel)
    {
        var wanted = new Queue<double>(
            recording.Incidents.SelectMany(IncidentFilm.SpansOf).Select(span => span.From).Distinct().Order());
        var filmStarts = new Dictionary<double, double>();
        foreach (var (clip, offset) in recording.Clips)
        {
            cancel.ThrowIfCancellationRequested();
            var scores = ResultsFolder.ReadScores(Path.Combine(clip.Folder, ScoresFile.Name), clip.NameIn(run.Root));
            curve.Add(scores.Scores);
            trace.Add(scores, offset);
            foreach (var time in scores.Times)
            {
                while (wanted.TryPeek(out var from) && from <= offset + time)
                {
                    filmStarts[wanted.Dequeue()] = offset + time;
                }
            }
        }

        return ReportRecording.Of(recording, run, trace, from => filmStarts.GetValueOrDefault(from, from));
    }
}
