using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Activity.Scene;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Training;

namespace ChangeDetection.Pipeline.Updating;

/// <summary>Adds a user's marks, and then more footage, to a model. See docs/updating.md.</summary>
internal sealed class Updater
{
    // A table with more of its objects than this outside the model's places is of somewhere else.
    private const double MostOutside = 0.9;

    private readonly UpdateOptions _options;
    private readonly TrainingOptions _reading;
    private readonly Survey _survey;
    private readonly CancellationToken _cancel;
    private readonly List<string> _errors = [];
    private readonly List<string> _warnings = [];
    private ModelUpdate _update;

    private Updater(StoredModel model, UpdateOptions options, CancellationToken cancel)
    {
        (_options, _reading, _cancel) = (options, new TrainingOptions(options), cancel);
        _survey = new Survey(options, model.Training.FrameRate, cancel);
        _update = new ModelUpdate(model, model, _errors, _warnings);
    }

    private StoredModel Model => _update.Model;

    /// <exception cref="InvalidDataException">None of the inputs, or none of the marks, can be used.</exception>
    public static ModelUpdate Update(
        StoredModel model, IReadOnlyList<Input> inputs, UpdateOptions options, CancellationToken cancel)
    {
        var updater = new Updater(model, options, cancel);

        // The marks, reading the footage, and learning from it.
        double[] shares = [options.MarksPath is null ? 1e-6 : 1, 3 * inputs.Count, inputs.Count];
        var progress = new ProgressSum(options.Progress, shares);
        var marks = options.MarksPath is { } path ? updater.AddMarks(updater.ReadMarks(path), path, progress.Of(0))
            : options.Marks is { } given ? updater.AddMarks(new MarkSet(given), "marks", progress.Of(0))
            : MarkSet.None;
        updater.AddFootage(CameraNames.Select(inputs, options.Camera), marks, progress.Of(1));
        options.Progress?.Report(1);
        return updater._update;
    }

    /// <summary>The incidents in some stretches of footage that one model raises and another does not.</summary>
    public static List<SilencedIncident> Compare(
        StoredModel before, StoredModel after, Mark[] stretches, UpdateOptions options, CancellationToken cancel) =>
        new Updater(before, options, cancel).SilencedIn(stretches, after);

    private MarkSet ReadMarks(string path) =>
        MarkSet.Read(path, _options, _survey, _errors) is { All.Count: > 0 } marks
            ? marks
            : throw new InvalidDataException(_errors.Count > 0 ? _errors[0] : $"{path}: has a header but no marks.");

    private MarkSet AddMarks(MarkSet marks, string path, IProgress<double> progress)
    {
        var inputs = InputFinder.Find(marks.All.Select(mark => mark.Source));
        var own = inputs.Where(IsOfModelsSort).DefaultIfEmpty(inputs[0]).ToList();
        RefuseOtherSort(own);
        using var footage = new TrainingFootage { Known = Model, Survey = _survey, Excerpts = marks.Excerpts };
        footage.Read(own, _reading with { StartTime = null }, progress, _cancel);

        // One report, and so one file of marks, may be of several cameras.
        _warnings.AddRange(footage.Errors.Select(error => $"marks were passed over in {error.TrimEnd('.')}"));
        _warnings.AddRange(inputs.Except(own).Select(input => $"marks were passed over in {OtherSort(input)}"));
        var learner = new MarkLearner(Model, marks, footage, _options.Seed, _cancel);
        var lines = learner.Seen.GroupBy(mark => mark.Line).ToLookup(line => line.First().IsNormal);
        Warn(
            lines.SelectMany(sort => sort).Where(line => line.All(learner.IsAstray)),
            "no object is at the point of",
            "mark");
        Warn(
            lines[true].Where(line => line.All(learner.IsIdle) && !line.All(learner.IsAstray)),
            "nothing came near an alarm in",
            "normal mark");
        var learned = (Model.Memory?.Sources ?? []).ToHashSet();
        _warnings.AddRange(learner.Inputs
            .Where(input => marks.In(input) is [{ IsNormal: false }, ..] && learned.Contains(Trainer.SourceOf(input)))
            .Select(input => $"{input.Path}: has an abnormal mark, but was learned before, which cannot be undone"));
        var marked = Model.With(learner.Learn(Model.Book));
        _update = _update with
        {
            Model = marked,
            Marks = (lines[true].Count(), lines[false].Count()),
            Silenced = Silenced(marks, footage, marked),
        };
        return marks;

        void Warn(IEnumerable<IGrouping<int, Mark>> some, string what, string noun)
        {
            if (some.Select(line => line.Key).Order().ToList() is [var first, ..] all)
            {
                _warnings.Add($"{path}: {what} {Spoken.Count(all.Count, noun)}, the first on line {first}");
            }
        }
    }

    // With a folder of results, the footage of its events is watched too, and not only what leads up to the marks.
    private List<SilencedIncident> Silenced(MarkSet marks, TrainingFootage marked, StoredModel model)
    {
        return _options.ResultsFolder is { } folder
            ? SilencedIn([.. marks.All, .. SilencedIncidents.StretchesIn(folder)], model)
            : [.. SilencedIncidents.In(marked, Model, model, _options.Seed)];
    }

    private List<SilencedIncident> SilencedIn(IReadOnlyList<Mark> stretches, StoredModel model)
    {
        var inputs = InputFinder.Find(stretches.Select(mark => mark.Source)).Where(IsOfModelsSort).ToList();
        using var footage =
            new TrainingFootage { Known = Model, Survey = _survey, Excerpts = new MarkSet(stretches).Excerpts };
        footage.Read(inputs, _reading with { StartTime = null }, new Progress<double>(), _cancel);
        return [.. SilencedIncidents.In(footage, Model, model, _options.Seed)];
    }

    private void AddFootage(IReadOnlyList<Input> inputs, MarkSet marks, IProgress<double> progress)
    {
        RefuseOtherSort(inputs);
        var learned = (Model.Memory?.Sources ?? []).ToHashSet();
        var sources = inputs.ToDictionary(input => input, Trainer.SourceOf);
        var fresh = inputs.Where(input => sources[input] is "" || learned.Add(sources[input])).ToList();
        _update = _update with { Repeats = inputs.Count - fresh.Count };
        if (fresh.Count == 0)
        {
            return;
        }

        using var footage = new TrainingFootage
        {
            Known = Model,
            Survey = _survey,
            ExtendView = (view, videos, looking) => ViewUpdater.Extend(view, videos, looking, _cancel),
        };
        footage.Read(fresh, _reading, progress, _cancel);
        RefuseOtherPlaces(footage);
        _errors.AddRange(footage.Errors);
        var clips =
            footage.Clips.Zip(footage.Origins).SelectMany(each => Unmarked(each.First, each.Second, marks)).ToList();
        if (clips.Count == 0)
        {
            _warnings.Add("all of the new footage is marked, so none of it was added");
            return;
        }

        var (seconds, before) = (footage.SecondsOf(clips), Model.Training);
        var model = ModelMerger.Add(
            Model with { View = footage.View }, clips, seconds, 1 - _options.Fade, _options.Jobs, _cancel);
        _warnings.AddRange([.. footage.Warnings, .. model.Training.Warnings]);
        model = model with
        {
            Memory = model.Memory!.With(footage.WholeInputs.Select(input => sources[input])),
            Training = model.Training with
            {
                Clips = before.Clips + footage.Files,
                Frames = before.Frames + (long)Math.Round(footage.Frames * seconds / footage.Seconds),
                TimeZone = model.Hours is null ? null : footage.TimeZone,
            },
        };
        _update = _update with { Model = model, Fade = _options.Fade };
    }

    // What is abnormal must not be learned. What is normal has its exemplars, and would only raise the thresholds.
    private static IEnumerable<IReadOnlyList<Snapshot>> Unmarked(
        IReadOnlyList<Snapshot> clip, ClipOrigin origin, MarkSet marks) => FrameRange
        .Runs([.. Enumerable.Range(0, clip.Count).Select(i => marks.At(origin.At(i)) is null)])
        .Select(run => new Folds.Stretch(clip, run.First, run.Last + 1));

    private bool IsOfModelsSort(Input input) => input.IsTable == (Model.View is null);

    private string OtherSort(Input input) =>
        $"{input.Path}: the model was trained on {(Model.View is null ? "tables" : "video")}, and takes only that";

    private void RefuseOtherSort(IReadOnlyList<Input> inputs)
    {
        if (inputs.FirstOrDefault(input => Path.Exists(input.Path) && !IsOfModelsSort(input)) is { } odd)
        {
            throw new InvalidDataException($"{OtherSort(odd)}.");
        }
    }

    private void RefuseOtherPlaces(TrainingFootage footage)
    {
        if (Model is not { View: null, Scene.Scale.Grid: { } grid })
        {
            return;
        }

        foreach (var (clip, origin) in footage.Clips.Zip(footage.Origins))
        {
            var outside =
                clip.SelectMany(snapshot => snapshot.Objects).Average(seen => (double?)(grid.Holds(seen) ? 0 : 1));
            if (outside > MostOutside)
            {
                throw new InvalidDataException(
                    $"{origin.Parts[0].Input.Path}: its objects are far from any that the model has seen, so it is "
                    + "another camera's, or in other units. Train a model of its own on it.");
            }
        }
    }
}
