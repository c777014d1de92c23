using ChangeDetection.Activity;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Pipeline.Batches;

/// <summary>
/// The start and the end of a run over many clips, which are the same wherever the clips are worked on: finding
/// what is still to do, and summing up.
/// </summary>
internal sealed class BatchRun(StoredModel model, IEnumerable<string> paths, string root, DetectionOptions options)
{
    private readonly bool _rootWasThere = Directory.Exists(root);
    private ClipResult?[] _earlier = [];
    private Dictionary<int, DueClip> _due = [];

    public StoredModel Model => model;

    public DetectionOptions Options => options;

    /// <summary>Whether to redo what is complete.</summary>
    public bool Force { get; init; }

    /// <summary>Returns the clips that need work. Give each its outcome, then call <see cref="Finish"/>.</summary>
    public IReadOnlyList<DueClip> Start(CancellationToken cancel)
    {
        var jobs = Plan();
        Workspace.ClearAbandoned(root);
        _earlier = new ClipResult?[jobs.Length];
        Jobs.Run(jobs.Length, options.Jobs, i => _earlier[i] = Force ? null : jobs[i].Finished(), cancel);

        var due = jobs.Index().Where(job => _earlier[job.Index] is null).ToList();
        if (Force)
        {
            // All at once, so that a forced run that is killed can be resumed like any other.
            due.ForEach(job => Receipt.Withdraw(job.Item.Folder));
        }

        var progress = new ProgressSum(options.Progress, [.. due.Select(job => Bytes(job.Item.Source))]);
        DueClip[] clips = [.. due.Select((job, place) => new DueClip(job.Item, progress.Of(place)))];
        _due = due.Select(job => job.Index).Zip(clips).ToDictionary();
        return clips;
    }

    public Batch Finish()
    {
        ClipResult[] clips = [.. _earlier.Select((result, i) => result ?? _due[i].Result).OfType<ClipResult>()];
        string[] errors = [.. _due.OrderBy(clip => clip.Key).Select(clip => clip.Value.Error).OfType<string>()];
        Workspace.ClearAbandoned(root);
        if (clips.Length > 0)
        {
            EventList.Write(root, clips);
        }
        else if (!_rootWasThere && Directory.Exists(root) && !Directory.EnumerateFileSystemEntries(root).Any())
        {
            Directory.Delete(root);
        }

        return new Batch(clips, errors, _earlier.Length - _due.Count);
    }

    // The size on disk stands for the work, since opening thousands of clips to ask their length would take minutes.
    private static double Bytes(string path) => Math.Max(1, File.Exists(path)
        ? new FileInfo(path).Length
        : Directory.Exists(path)
            ? new DirectoryInfo(path).EnumerateFiles("*", new EnumerationOptions()).Sum(file => file.Length)
            : 0);

    private ClipJob[] Plan()
    {
        if (File.Exists(root))
        {
            throw new IOException($"{root}: is a file, but results need a folder.");
        }

        var inputs = InputFinder.Find(paths);
        var folders = ResultFolders.Choose(inputs, root);
        var list = Path.Combine(root, EventList.Name);
        if (File.Exists(list) && !EventList.IsOne(list))
        {
            OutputGuard.RefuseToOverwrite(list, [.. inputs.Select(input => input.Path)]);
            if (!folders.Any(FolderOwner.Exists))
            {
                throw new IOException(
                    $"{list}: was not written by 'detect', and would be overwritten. Choose another output.");
            }
        }

        var recipe = Recipe.Of(model, options);
        return
        [
            .. inputs.Zip(folders, (input, folder) =>
                new ClipJob { Source = input.Path, Root = root, Folder = folder, Recipe = recipe }),
        ];
    }
}
