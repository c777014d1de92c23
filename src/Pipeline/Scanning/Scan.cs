using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Updating;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Evaluation;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Pipeline.Scanning;

/// <summary>What a scan found.</summary>
/// <param name="Batch">The results of all cameras together.</param>
/// <param name="Cameras">Those that have any.</param>
/// <param name="Moments">The most unusual of what raised no alarm, if there are too few incidents.</param>
internal sealed record ScanResult(
    Batch Batch, IReadOnlyList<ReportCamera> Cameras, IReadOnlyList<PlacedMoment> Moments);

/// <summary>Sorts footage into cameras, learns each from itself, and scores it. See docs/scan.md.</summary>
/// <param name="root">The output folder.</param>
/// <param name="learning">How to read and learn.</param>
/// <param name="detection">How to read, judge and write. Its progress is that of the whole scan.</param>
internal sealed class Scan(string root, TrainingOptions learning, DetectionOptions detection)
{
    private readonly List<string> _errors = [];

    /// <summary>Whether to learn and score again what an earlier scan completed.</summary>
    public bool Force { get; init; }

    /// <summary>Told of steps that have no progress of their own.</summary>
    public Action<string>? Tell { get; init; }

    public ScanSettings Settings { get; init; } = ScanSettings.Default;

    public ScanResult Run(IReadOnlyList<string> paths, CancellationToken cancel)
    {
        if (File.Exists(root))
        {
            throw new IOException($"{root}: is a file, but results need a folder.");
        }

        // A wrong file is refused before the long wait for a model.
        var (found, rules) = (InputFinder.Find(paths), detection.RulesPath is { } path ? RulesFile.Read(path) : null);
        if (rules is not null && learning.Detector is null && found.Any(input => !input.IsTable))
        {
            RuleChecks.RefuseLabels(rules, "the scan has no detector to name things. Add --detector yolox-nano");
        }

        var survey = new Survey(detection, usualFrameRate: null, cancel) { Tell = Tell };
        var cameras = CameraChoice.All(found, detection, survey, cancel);
        if (cameras.Count > 1)
        {
            Tell?.Invoke($"Found {cameras.Count} cameras: {CameraNames.List(cameras)}.");
        }

        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var progress =
            new ProgressSum(detection.Progress, [.. cameras.Select(each => each.Files.Sum(file => file.Input.Bytes))]);
        var (done, skipped) = (new List<ReportCamera>(), 0);
        foreach (var (i, camera) in cameras.Index())
        {
            Input[] inputs = [.. camera.Files.Select(file => file.Input)];
            var stages = new ProgressSum(progress.Of(i), [1, 1]);
            var name = CameraNames.ForFile(camera.Name, names);
            var files = new ScanModels(root, name, inputs, learning);
            if (ModelOf(files, inputs, survey, stages.Of(0), cancel) is { } model)
            {
                var options = detection with { Moments = true, Camera = null, Progress = stages.Of(1) };
                var run = new BatchRun(model, paths, root, options)
                {
                    Force = Force,
                    Only = inputs,
                    Survey = survey,
                    Camera = name,
                    ModelPath = files.ModelPath,
                    Tell = File.Exists(CameraList.UsualRulesPath(root, name)) ? Tell : null,
                };
                var own = Batch.Detect(run, cancel);
                _errors.AddRange(own.Errors);
                skipped += own.Skipped;
                done.Add(
                    new ReportCamera(cameras.Count > 1 ? camera.Name : "", model, files.ModelPath, own.Recordings));
            }
        }

        var batch = new Batch([.. done.SelectMany(camera => camera.Recordings)], _errors, skipped);
        if (batch.Clips.Count > 0)
        {
            FolderSummary.WriteLists(root, batch, byScore: true, Tell);
        }

        var moments = PlacedMoment.MostUnusual(batch.Recordings);
        Film(moments, batch, survey, cancel);
        return new ScanResult(batch, done.FindAll(camera => camera.Recordings.Count > 0), moments);
    }

    // A camera that cannot be learned does not stop the others.
    private StoredModel? ModelOf(
        ScanModels files, Input[] inputs, Survey survey, IProgress<double> progress, CancellationToken cancel)
    {
        try
        {
            var model = Force ? null : files.Recall();
            if (model is null)
            {
                var learned =
                    ScanLearner.Learn(inputs, learning with { Progress = progress }, survey, Settings, cancel);
                model = files.Save(learned.Model, learned.IsOfAll, Tell);
            }

            return MarkLearner.Relearned(model, learning with { StartTime = null }, survey, cancel);
        }
        catch (Exception error) when (error is InvalidDataException or FileNotFoundException
            && !cancel.IsCancellationRequested)
        {
            _errors.Add(error.Message);
            return null;
        }
        finally
        {
            progress.Report(1);
        }
    }

    private void Film(List<PlacedMoment> moments, Batch batch, Survey survey, CancellationToken cancel)
    {
        var byFolder = moments.ToLookup(each => each.Clip.Result.Folder, each => each.Moment);
        batch.Clips.ToList().ForEach(clip => MomentFilms.RemoveAllBut(byFolder[clip.Folder], clip));
        var filmed = moments.FindAll(each => !Input.At(each.Clip.Result.Source).IsTable);
        Jobs.Run(filmed.Count, detection.Jobs, i => Write(filmed[i].Moment, filmed[i].Clip.Result), cancel);

        void Write(Moment moment, ClipResult clip) => MomentFilms.Write(
            moment,
            clip.Folder,
            () => survey.Open(clip.Source),
            () => ResultsFolder.ReadScores(Path.Combine(clip.Folder, ScoresFile.Name), clip.NameIn(root)).Times,
            cancel);
    }
}
