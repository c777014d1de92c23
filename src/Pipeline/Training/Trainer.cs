using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Activity.Catalogue;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Inputs;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Training;

/// <summary>Learns a camera's model: its view, its activities, and thresholds from held-out footage.</summary>
internal static class Trainer
{
    // Fewer alarms than this in the training footage would be expected at the rate asked for: the tail is a guess.
    private const double SupportedAlarms = 3;

    /// <summary>The model, and a message for each input that could not be read and was left out.</summary>
    public static (StoredModel Model, IReadOnlyList<string> Errors) Train(
        IReadOnlyList<Input> inputs, TrainingOptions options, CancellationToken cancel)
    {
        var progress = new ProgressSum(options.Progress, inputs[0].IsTable ? [1, 3] : [9, 1]);
        using var footage = new TrainingFootage();
        footage.Read(inputs, options, progress.Of(0), cancel);
        var model = Learn(footage, footage.Clips, inputs, options, cancel).Model;
        progress.Report(1, 1);
        return (model, footage.Errors);
    }

    /// <summary>The model of some of the footage that was read, and what learned it.</summary>
    public static (StoredModel Model, ActivityTrainer Trainer) Learn(
        TrainingFootage footage,
        IReadOnlyList<IReadOnlyList<Snapshot>> clips,
        IReadOnlyList<Input> inputs,
        TrainingOptions options,
        CancellationToken cancel)
    {
        var seconds = footage.SecondsOf(clips);
        var name = inputs.Count == 1 ? inputs[0].Path : $"{inputs[0].Path} and {inputs.Count - 1} more";
        var warning = footage.Warnings.Select(first => $" {first}.").FirstOrDefault();
        if (footage.View is null && !footage.Clips.Any(clip => clip.Any(snapshot => snapshot.Objects.Count > 0)))
        {
            throw new InvalidDataException(
                Invariant($"{name}: no moving object in {footage.Seconds:0.#} s. ")
                + $"Train on footage of normal activity.{warning}");
        }

        var record = new TrainingRecord(
            footage.Files,
            footage.Frames,
            seconds,
            footage.FrameRate,
            options.Seed,
            options.FalseAlarmsPerHour,
            [],
            [])
        {
            Request = options.Activity switch
            {
                ActivityKind.Formation => Request.Formation,
                ActivityKind.Scene => Request.Scene,
                _ => Request.Any,
            },
        };
        var blank = new StoredModel(record, new Dictionary<string, double>(), footage.View)
        {
            Activities = ActivitySet.Empty,
        };
        var trainer = new ActivityTrainer(blank, clips, options.Jobs, cancel);
        var model = trainer.Model;
        if (!model.Activities.Suffices)
        {
            var lacks = ActivityTypes.All.Zip(model.Training.Choices)
                .Where(each => each.First.Suffices && each.Second.Reason != Decision.NotAsked.Reason)
                .Select(each => $"{each.Second.Activity}: {each.Second.Reason}");
            throw new InvalidDataException($"{name}: too little to learn from ({string.Join("; ", lacks)}).{warning}");
        }

        var alarms = options.FalseAlarmsPerHour * seconds / 3600;
        var calibration = ThresholdSet.Of(trainer.Scores, alarms);
        record = model.Training with
        {
            ExpectedPerHour = calibration.Expected.PerHour(seconds),
            TimeZone = model.Hours is null ? null : footage.TimeZone,
            Warnings = [.. footage.Warnings, .. CalibrationWarnings(calibration, seconds, options.FalseAlarmsPerHour)],
        };
        var memory = trainer.Remember(TrainingMemory.Empty, seconds).With(footage.WholeInputs.Select(SourceOf));
        model = model with { Training = record, Thresholds = calibration.Thresholds, Memory = memory };
        return (model, trainer);
    }

    /// <summary>Names an input by its content, whatever its path. Empty if it cannot be read.</summary>
    public static string SourceOf(Input input) =>
        InputStamp.OfContent(input.Path) is { Length: > 0 } stamp ? stamp[..TrainingMemory.SourceLength] : "";

    public static IEnumerable<string> CalibrationWarnings(ThresholdSet calibration, double seconds, double perHour)
    {
        var needed = SupportedAlarms * 3600 / perHour;
        if (seconds < needed)
        {
            yield return
                Invariant($"{Spoken.Duration(seconds)} of footage is too short to support a rate of {perHour:0.###} ")
                + $"false alarms an hour, which needs {Spoken.Duration(needed)}: the threshold is extrapolated, "
                + "and the true rate may be several times higher or lower";
        }

        if (calibration.SetAside > 0)
        {
            yield return $"{Spoken.Count(calibration.SetAside, "moment")} in the training footage looked abnormal, "
                + "and did not count towards the threshold; run detect on that footage to see them";
        }
    }
}
