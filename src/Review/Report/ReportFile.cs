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

    private const int FormatVersion = 1;

    // On all timelines together. It holds every frame of 9 hours at 30 a second, and keeps the page near 16 MB.
    private const double MostPoints = 1e6;

    /// <summary>Returns the report's path.</summary>
    public static string Write(
        StoredModel model,
        IReadOnlyList<ClipResult> results,
        IReadOnlyList<string> errors,
        string root,
        double sensitivity,
        MediaChoice media,
        CancellationToken cancel)
    {
        var framesPerPoint = (int)Math.Max(1, Math.Ceiling(results.Sum(clip => (long)clip.Frames) / MostPoints));
        string[] statistics =
        [
            .. model.Activities().SelectMany(activity => activity.Channels).Select(channel => channel.Detector)
                .Distinct().Order().Select(EventCollector.NameOf),
        ];
        var curve = new SensitivityCurve(sensitivity);
        var clips = new List<ReportClip>();
        foreach (var folder in results.Select(clip => clip.Folder))
        {
            cancel.ThrowIfCancellationRequested();
            var name = Path.GetRelativePath(root, folder).Replace(Path.DirectorySeparatorChar, '/');
            var scores = ResultsFolder.ReadScores(Path.Combine(folder, ScoresFile.Name), name);
            curve.Add(scores.Scores);
            clips.Add(ReportClip.Read(folder, scores, ScoreTrace.Of(scores, statistics, framesPerPoint), media));
        }

        var content = new
        {
            FormatVersion,
            Sensitivity = sensitivity,
            Steps = curve.Steps(),
            Errors = errors,
            Model = ModelSummary.Of(model),
            Normal = NormalPicture.ForPage(model),
            Clips = clips,
        };
        var path = Path.Combine(root, Name);
        PendingFile.Write(path, stream => PageTemplate.Write(stream, content));
        return path;
    }
}
