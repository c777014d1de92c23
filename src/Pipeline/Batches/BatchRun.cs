using System.Collections.Concurrent;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Pipeline.Batches;

/// <summary>
/// The start and the end of a run over many clips, which are the same wherever the clips are worked on: finding
/// what is still to do, and summing up.
/// </summary>
internal sealed class BatchRun(StoredModel model, IEnumerable<string> paths, string root, DetectionOptions options)
{
    private readonly bool _rootWasThere = Directory.Exists(root);
    private readonly ConcurrentDictionary<string, string> _stamps = [];
    private List<IReadOnlyList<BatchStretch>> _recordings = [];
    private CameraList.Entry _camera = new();
    private Survey? _survey;
    private int _skipped;

    /// <summary>Once the run has started, it has the options' masks.</summary>
    public StoredModel Model { get; private set; } = model.InZone(options.TimeZone);

    public DetectionOptions Options => options;

    /// <summary>What its clips are filed under, for searches and for the rules file that is used by default.</summary>
    public string Camera { get; init; } = CameraList.Unnamed;

    /// <summary>The model's file, if it has one.</summary>
    public string? ModelPath { get; init; }

    /// <summary>Whether to redo what is complete.</summary>
    public bool Force { get; init; }

    /// <summary>Told of slow steps that have no progress of their own.</summary>
    public Action<string>? Tell { get; init; }

    /// <summary>Those of the inputs to work on, in place of the ones that the options choose.</summary>
    public IReadOnlyList<Input>? Only { get; init; }

    /// <summary>One that has opened some of the files already.</summary>
    public Survey? Survey { get; init; }

    private IEnumerable<BatchStretch> Stretches => _recordings.SelectMany(stretches => stretches);

    private IEnumerable<BatchClip> Clips => Stretches.SelectMany(stretch => stretch.Clips);

    /// <summary>Returns the stretches that are due. Give each clip its outcome, then <see cref="Finish"/>.</summary>
    public IReadOnlyList<BatchStretch> Start(CancellationToken cancel)
    {
        Workspace.ClearAbandoned(root);
        _recordings = Plan(cancel);
        BatchClip[] clips = [.. Clips];
        Jobs.Run(Force ? 0 : clips.Length, options.Jobs, Recall, cancel);

        var due = Array.FindAll(clips, clip => clip.Receipt is null);
        _skipped = clips.Length - due.Length;
        if (Force)
        {
            // All at once, so that a forced run that is killed can be resumed like any other.
            Array.ForEach(due, clip => Receipt.Withdraw(clip.Job.Folder));
        }

        // The size on disk stands for the work, since a clip on its own is not opened until its turn.
        var progress = new ProgressSum(options.Progress, [.. due.Select(clip => Input.At(clip.Job.Source).Bytes)]);
        foreach (var (place, clip) in due.Index())
        {
            clip.Progress = progress.Of(place);
        }

        return [.. Stretches.Where(stretch => stretch.Clips.Any(clip => clip.Receipt is null))];

        void Recall(int i)
        {
            if (clips[i].Job.Finished(StampOf(clips[i].Job.Source)) is { } receipt)
            {
                clips[i].Succeed(receipt);
            }
        }
    }

    /// <summary>Opens footage, unless planning has.</summary>
    public Footage Open(string path) => _survey!.Open(path);

    public Batch Finish(CancellationToken cancel)
    {
        var batch = new Batch(
            RecordingJoiner.Join(_recordings, root, options.Jobs, cancel),
            [.. Clips.Select(clip => clip.Error).OfType<string>()],
            _skipped)
        {
            Failed = [.. Clips.Where(clip => clip.Error is not null).Select(clip => clip.Job.Folder)],
        };
        Workspace.ClearAbandoned(root);
        if (batch.Clips.Count > 0)
        {
            CameraList.Note(root, Camera, _camera with { Clips = [.. batch.Clips.Select(clip => clip.NameIn(root))] });
            FolderSummary.WriteLists(root, batch, tell: Tell);
        }
        else if (!_rootWasThere && Directory.Exists(root))
        {
            File.Delete(Path.Combine(root, SurveyFile.Name));
            if (!Directory.EnumerateFileSystemEntries(root).Any())
            {
                Directory.Delete(root);
            }
        }

        return batch;
    }

    private string StampOf(string path) => _stamps.GetOrAdd(Input.At(path).FullPath, InputStamp.Of);

    private List<IReadOnlyList<BatchStretch>> Plan(CancellationToken cancel)
    {
        if (File.Exists(root))
        {
            throw new IOException($"{root}: is a file, but results need a folder.");
        }

        // Folders are chosen among all inputs, so that a clip's does not depend on which camera is asked for.
        var found = InputFinder.Find(paths);
        var folders = found.Zip(ResultFolders.Choose(found, root))
            .ToDictionary(each => each.First.Path, each => each.Second);
        var inputs = Only ?? CameraNames.Select(found, options.Camera);
        RefuseToOverwriteLists(found, folders.Values);
        var judging = SetUp(inputs);

        // Stamped before they are opened, so that a file that grows meanwhile is surveyed again by the next run.
        Jobs.Run(inputs.Count, options.Jobs, i => StampOf(inputs[i].Path), cancel);
        var recipe = Recipe.Of(Model, judging);
        var reading = recipe.ReadingKey(Model.Training.FrameRate);
        _survey = Survey ?? new Survey(options, Model.Training.FrameRate, cancel) { Tell = Tell };
        SurveyFile.Load(_survey, root, reading, StampOf);
        var recordings = new RecordingPlanner(options, _survey).Plan(inputs);
        SurveyFile.Save(_survey, root, reading, StampOf);
        return
        [
            .. recordings.Select(recording => StretchJob.Of(recording, root, recipe, path => folders[path], StampOf)
                .Select(job => new BatchStretch(job)).ToArray()),
        ];
    }

    private DetectionOptions SetUp(IReadOnlyList<Input> inputs)
    {
        var (named, usual) = (options.RulesPath, CameraList.UsualRulesPath(root, Camera));
        var rules = named ?? (File.Exists(usual) ? usual : null);
        if (named != rules)
        {
            Tell?.Invoke($"Using the rules in {usual}.");
        }

        (Model, var judging) = RunSetup.Of(Model, options with { RulesPath = rules }, inputs);
        _camera = new CameraList.Entry
        {
            Model = ModelPath is null ? null : Path.GetFullPath(ModelPath),
            Rules = named is null ? null : Path.GetFullPath(named),
            RulesText = judging.Rules?.Text,
            TimeZone = options.TimeZone ?? Model.Training.TimeZone,
        };
        return judging;
    }

    private void RefuseToOverwriteLists(IReadOnlyList<Input> inputs, IEnumerable<string> folders)
    {
        var (events, incidents) = (Path.Combine(root, EventList.Name), Path.Combine(root, IncidentList.Name));
        string[] foreign =
        [
            .. File.Exists(events) && !EventList.IsOne(events) ? [events] : (string[])[],
            .. File.Exists(incidents) && !IncidentList.IsOne(incidents) ? [incidents] : (string[])[],
        ];
        foreach (var list in foreign)
        {
            OutputGuard.RefuseToOverwrite(list, [.. inputs.Select(input => input.Path)]);

            // Among earlier results it is our own, edited; but the first release wrote no list of incidents.
            var isOurs = folders.Any(FolderOwner.Exists)
                && (list == events || File.Exists(Path.Combine(root, IncidentLedger.Name)));
            if (!isOurs)
            {
                throw new IOException(
                    $"{list}: was not written by 'detect', and would be overwritten. Choose another output.");
            }
        }
    }
}
