using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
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
            .Select(recording => ReportRecording.Read(
                recording, recording.Clips, recording.Incidents, run, new(statistics, framesPerPoint), ScoresOf))
            .Select(timeline => timeline with { Camera = i })).ToList();
        return Write(cameras, timelines, curve.Steps(), run);

        ScoredClip ScoresOf(ClipResult clip)
        {
            cancel.ThrowIfCancellationRequested();
            var scores = ResultsFolder.ReadScores(Path.Combine(clip.Folder, ScoresFile.Name), clip.NameIn(run.Root));
            curve.Add(scores.Scores);
            return scores;
        }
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
}
