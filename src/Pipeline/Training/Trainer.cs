using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Activity.Formation;
using ChangeDetection.Activity.Rhythm;
using ChangeDetection.Activity.Scene;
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
        var name = inputs.Count == 1 ? inputs[0].Path : $"{inputs[0].Path} and {inputs.Count - 1} more";
        var warning = footage.Warnings.Select(first => $" {first}.").FirstOrDefault();
        if (!footage.Clips.Any(clip => clip.Any(snapshot => snapshot.Objects.Count > 0)))
        {
            throw new InvalidDataException(
                Invariant($"{name}: no moving object in {footage.Seconds:0.#} s. ")
                + $"Train on footage of normal activity.{warning}");
        }

        var learner = new ActivityLearner(footage.Clips, options.Seed, options.Jobs, cancel);
        var scene = learner.Learn(ChooseScene(options), SceneLearner.Learn);
        var formation = learner.Learn(
            ChooseFormation(footage, options), clips => FormationModel.Learn(clips, options.Seed));
        if (scene is null && formation is null)
        {
            var lacks = learner.Choices
                .Where(choice => choice.Reason != "not asked for")
                .Select(choice => $"{choice.Activity}: {choice.Reason}");
            throw new InvalidDataException($"{name}: too little to learn from ({string.Join("; ", lacks)}).{warning}");
        }

        var rhythm = learner.Learn(
            RhythmLearner.Choose(footage.Clips, options.Activity != ActivityKind.Formation),
            clips => RhythmLearner.Learn(clips, options.FalseAlarmsPerHour, options.Seed));
        var alarms = options.FalseAlarmsPerHour * footage.Seconds / 3600;
        var calibration = ThresholdSet.Of(learner.Scores, alarms);
        var record = new TrainingRecord(
            footage.Clips.Count,
            footage.Frames,
            footage.Seconds,
            footage.FrameRate,
            options.Seed,
            options.FalseAlarmsPerHour,
            learner.Choices,
            [.. footage.Warnings, .. CalibrationWarnings(calibration, footage.Seconds, options.FalseAlarmsPerHour)]);
        progress.Report(1, 1);
        var model = new StoredModel(record, calibration.Thresholds, footage.View, scene, formation, rhythm);
        return (model, footage.Errors);
    }

    private static ActivityChoice ChooseScene(TrainingOptions options) => options.Activity switch
    {
        ActivityKind.Auto => new("scene", true, "objects move, so each can be judged by what is usual where it is"),
        ActivityKind.Scene => new("scene", true, "asked for"),
        _ => new("scene", false, "not asked for"),
    };

    private static ActivityChoice ChooseFormation(TrainingFootage footage, TrainingOptions options)
    {
        if (options.Activity != ActivityKind.Auto)
        {
            var isAsked = options.Activity == ActivityKind.Formation;
            return new ActivityChoice("formation", isAsked, isAsked ? "asked for" : "not asked for");
        }

        var verdict = FormationVerdict.Of(footage.Clips);
        return new ActivityChoice("formation", verdict.IsStable, verdict.Reason);
    }

    private static IEnumerable<string> CalibrationWarnings(ThresholdSet calibration, double seconds, double perHour)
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
