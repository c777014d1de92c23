using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Activity.Merging;
using ChangeDetection.Activity.Rhythm;
using ChangeDetection.Activity.Scene;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Training;

namespace ChangeDetection.Pipeline.Updating;

/// <summary>
/// Adds observed footage to a model's activities and thresholds. It knows nothing of files or pixels.
/// </summary>
internal static class ModelMerger
{
    /// <summary>The model of its own footage and these clips. Its warnings are those of its new thresholds.</summary>
    /// <param name="model">Of either format. One with a view and no activities yet learns them.</param>
    /// <param name="clips">Unbroken stretches of analysed frames, as that model's view gives them.</param>
    /// <param name="seconds">Their length.</param>
    /// <param name="keep">The share of its weight that the model's own footage keeps: above 0, and at most 1.</param>
    /// <param name="jobs">How many cores to use.</param>
    /// <param name="cancel">Stops the work.</param>
    /// <exception cref="InvalidDataException">There are no frames, or too few for a new model.</exception>
    public static StoredModel Add(
        StoredModel model,
        IReadOnlyList<IReadOnlyList<Snapshot>> clips,
        double seconds,
        double keep,
        int jobs,
        CancellationToken cancel)
    {
        var (record, frames) = (model.Training, clips.Sum(clip => (long)clip.Count));
        if (frames == 0 || !(seconds > 0))
        {
            throw new InvalidDataException("There is no footage to add.");
        }

        var known = Prepared(model, clips, keep);
        var trainer = new ActivityTrainer(clips, model.View, OptionsOf(record) with { Jobs = jobs }, cancel);
        var merged = trainer.Learn(known);
        if (merged is { Scene: null, Formation: null, Occupancy: null })
        {
            throw new InvalidDataException("There is too little to learn from.");
        }

        var memory = trainer.Remember(known.Memory!, seconds);
        var (calibration, sampled) =
            SampledThresholds.Of(memory.Peaks, trainer.Learner.Scores.Channels, record.FalseAlarmsPerHour);

        // A model of format 1 kept no peaks, so its thresholds stand for its footage.
        var unsampled = model.Memory is null ? keep * record.Seconds / ((keep * record.Seconds) + seconds) : 0;
        return merged with
        {
            Memory = memory,
            Thresholds = calibration.Thresholds.ToDictionary(pair => pair.Key, pair => double.Lerp(
                pair.Value, model.Thresholds.GetValueOrDefault(pair.Key, pair.Value), unsampled)),
            Training = record with
            {
                Frames = record.Frames + frames,
                Seconds = record.Seconds + seconds,
                Choices = trainer.Learner.Choices,
                ExpectedPerHour = calibration.Expected.PerHour(sampled),
                Warnings = [.. Trainer.CalibrationWarnings(calibration, sampled, record.FalseAlarmsPerHour)],
            },
        };
    }

    /// <summary>The options with which a model was trained, as far as they decide what it learns.</summary>
    private static TrainingOptions OptionsOf(TrainingRecord record) => new()
    {
        Seed = record.Seed,
        FalseAlarmsPerHour = record.FalseAlarmsPerHour,
        Activity = record.Choices.FirstOrDefault(choice => choice.Activity == "scene")?.Reason switch
        {
            ActivityTrainer.NotAskedFor => ActivityKind.Formation,
            "asked for" => ActivityKind.Scene,
            _ => ActivityKind.Auto,
        },
    };

    /// <summary>The model as faded sums, on a grid that has room for the new footage.</summary>
    private static StoredModel Prepared(StoredModel model, IReadOnlyList<IReadOnlyList<Snapshot>> clips, double keep)
    {
        var memory = model.Memory ?? TrainingMemory.Empty;
        model = model with
        {
            Occupancy = model.Occupancy?.Faded(keep),
            Posture = model.Posture?.Faded(keep),
            Hours = model.Hours?.Faded(keep),
            Memory = memory with
            {
                Peaks = memory.Peaks.Faded(keep),
                Arrivals = RhythmLearner.Latest(memory.Arrivals, keep * memory.Arrivals.Sum(counts => counts.Length)),
            },
        };
        if (model.Scene is not { } scene)
        {
            return model;
        }

        var sums = scene.Statistics ?? PriorsAsSums.Of(scene.Overall, model.Training.Frames);
        var grid = scene.Scale.Grid.Covering(clips.SelectMany(clip => clip).SelectMany(snapshot => snapshot.Segments));
        return model with
        {
            Scene = new SceneModel(sums.Faded(keep).On(grid), SceneSettings.Default),
            Pace = model.Pace?.Faded(keep).On(grid),
        };
    }
}
