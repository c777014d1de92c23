using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Pipeline.Batches;

/// <summary>Detection over many inputs, where one that fails does not stop the others.</summary>
/// <param name="Recordings">The results of those that were done, in the inputs' order.</param>
/// <param name="Errors">A message for each of the others, which names it.</param>
/// <param name="Skipped">How many of the clips an earlier run had done.</param>
internal sealed record Batch(IReadOnlyList<RecordingResult> Recordings, IReadOnlyList<string> Errors, int Skipped)
{
    public IReadOnlyList<ClipResult> Clips { get; } =
        [.. Recordings.SelectMany(recording => recording.Clips).Select(clip => clip.Result)];

    public IReadOnlyList<Incident> Incidents { get; } = [.. Recordings.SelectMany(recording => recording.Incidents)];

    /// <summary>The folders of the clips that failed. What is in them is from another run.</summary>
    public IReadOnlyList<string> Failed { get; init; } = [];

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
        Jobs.Run(due.Count, run.Options.Jobs, i => Work(due[i]).Run(cancel), cancel);
        return run.Finish(cancel);

        StretchWork Work(BatchStretch stretch) => new(stretch.Job, run.Model)
        {
            IsDue = i => stretch.Clips[i].Receipt is null,
            Progress = i => stretch.Clips[i].Progress,
            Done = (i, receipt) => stretch.Clips[i].Succeed(receipt),
            Failed = (i, error) => stretch.Clips[i].Fail(stretch.Clips[i].Job.Explain(error)),
            Open = run.Open,
        };
    }

    /// <summary>Does one clip afresh, with no summaries. A failure is thrown.</summary>
    public static ClipResult DetectOne(
        StoredModel model, string path, string root, DetectionOptions options, CancellationToken cancel)
    {
        Input[] input = [Input.At(path)];
        (model, var judging) = RunSetup.Of(model.InZone(options.TimeZone), options, input);
        var folder = ResultFolders.Choose(input, root)[0];
        var recording = new RecordingPlanner(options, new Survey(options, null, cancel)).Plan(input)[0];
        var stretch = new BatchStretch(
            StretchJob.Of(recording, root, Recipe.Of(model, judging), _ => folder, InputStamp.Of).Single());
        Workspace.ClearAbandoned(root);
        var work = new StretchWork(stretch.Job, model)
        {
            Progress = _ => options.Progress,
            Done = (_, receipt) => stretch.Clips[0].Succeed(receipt),
        };
        work.Run(cancel);
        options.Progress?.Report(1);
        return RecordingJoiner.Join([[stretch]], root, jobs: 1, CancellationToken.None)[0].Clips[0].Result;
    }
}
