using ChangeDetection.Activity;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Training;

namespace ChangeDetection.Pipeline.Results;

/// <summary>Writes the tracks of a clip's moving objects, with a background learned from the clip itself.</summary>
internal static class TrackExport
{
    public static Summary Write(
        string path, string output, bool asMotChallenge, TrainingOptions options, CancellationToken cancel)
    {
        OutputGuard.RefuseToOverwrite(output, [path]);
        var footage = Footage.Open(path, options.Reading);
        var progress = new ProgressSum(options.Progress, [ViewLearner.Cost([footage]), 1]);
        var view = ViewLearner.Learn([footage], options, progress.Of(0), cancel);
        var clip = new VideoClip(footage, view, options) { Interval = 0, DescribesAppearance = false };
        var (frames, ids) = (0, new HashSet<int>());
        PendingFile.Write(output, stream =>
        {
            using var table = new TableWriter(
                stream, asMotChallenge ? [] : ["frame", "time", "id", "x", "y", "width", "height"]);
            foreach (var snapshot in clip.Snapshots())
            {
                cancel.ThrowIfCancellationRequested();
                foreach (var seen in snapshot.Believed.OrderBy(seen => seen.Id))
                {
                    ids.Add(seen.Id);
                    var row = asMotChallenge
                        ? MotChallengeRows.Write(table, snapshot.Frame, seen)
                        : Row(table, snapshot, seen);
                    row.EndRow();
                }

                progress.Report(1, snapshot.Time / clip.Duration ?? 0);
                frames++;
            }
        });
        return new Summary(frames, ids.Count, clip.Warnings);
    }

    private static TableWriter Row(TableWriter table, Snapshot snapshot, SeenObject seen) => table
        .Add(snapshot.Frame).Add(snapshot.Time, "0.######").Add(seen.Id)
        .Add(seen.X, "0.##").Add(seen.Y, "0.##").Add(seen.Box.Width, "0.##").Add(seen.Box.Height, "0.##");

    public sealed record Summary(int Frames, int Objects, IReadOnlyList<string> Warnings);
}
