using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Pipeline.Batches;

/// <summary>Detection over many inputs, where one that fails does not stop the others.</summary>
/// <param name="Clips">The results of those that were done, in the inputs' order.</param>
/// <param name="Errors">A message for each of the others, which names it.</param>
/// <param name="Skipped">How many of the clips an earlier run had done.</param>
internal sealed record Batch(IReadOnlyList<ClipResult> Clips, IReadOnlyList<string> Errors, int Skipped)
{
    /// <summary>Starts to open a run's first input, if it is a video, while the model is still being read.</summary>
    public static void Anticipate(string path)
    {
        if (File.Exists(path) && !TrackTable.IsTable(path))
        {
            Footage.Anticipate(path);
        }
    }

    public static Batch Detect(
        StoredModel model, IEnumerable<string> paths, string root, DetectionOptions options, CancellationToken cancel)
        => Detect(new BatchRun(model, paths, root, options), cancel);

    /// <summary>Does the work on this machine.</summary>
    public static Batch Detect(BatchRun run, CancellationToken cancel)
    {
        var due = run.Start(cancel);
        Jobs.Run(due.Count, run.Options.Jobs, DetectOne, cancel);
        return run.Finish();

        void DetectOne(int i)
        {
            try
            {
                due[i].Succeed(due[i].Job.Run(run.Model, due[i].Progress, cancel));
            }
            catch (Exception error) when (!cancel.IsCancellationRequested)
            {
                due[i].Fail(due[i].Job.Explain(error));
            }
        }
    }
}
