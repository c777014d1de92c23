using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Activity.Rhythm;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Training;

namespace ChangeDetection.Pipeline.Updating;

/// <summary>
/// Adds observed footage to a model's activities and thresholds. It knows nothing of files or pixels.
/// </summary>
internal static class ModelMerger
{
    /// <summary>The model of its own footage and these clips. Its warnings are those of its new thresholds.</summary>
    /// <param name="model">Of any format. One with a view and no activities yet learns them.</param>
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

        var known = Faded(model, keep);
        var trainer = new ActivityTrainer(known, clips, jobs, cancel);
        var merged = trainer.Model;
        if (!merged.Activities.Suffices)
        {
            throw new InvalidDataException("There is too little to learn from.");
        }

        var memory = trainer.Remember(known.Memory!, seconds);
        var (calibration, sampled) =
            SampledThresholds.Of(memory.Peaks, trainer.Scores.Channels, record.FalseAlarmsPerHour);

        // A model of format 1 kept no peaks, so its thresholds stand for its footage.
        var unsampled = model.Memory is null ? keep * record.Seconds / ((keep * record.Seconds) + seconds) : 0;
        return merged with
        {
            Memory = memory,
            Thresholds = calibration.Thresholds.ToDictionary(pair => pair.Key, pair => double.Lerp(
                pair.Value, model.Thresholds.GetValueOrDefault(pair.Key, pair.Value), unsampled)),
            Training = merged.Training with
            {
                Frames = record.Frames + frames,
                Seconds = record.Seconds + seconds,
                ExpectedPerHour = calibration.Expected.PerHour(sampled),
                Warnings = [.. Trainer.CalibrationWarnings(calibration, sampled, record.FalseAlarmsPerHour)],
            },
        };
    }

    private static StoredModel Faded(StoredModel model, double keep)
    {
        var memory = model.Memory ?? TrainingMemory.Empty;
        return model with
        {
            Activities = model.Activities.Faded(keep),
            Memory = memory with
            {
                Peaks = memory.Peaks.Faded(keep),
                Arrivals = RhythmLearner.Latest(memory.Arrivals, keep * memory.Arrivals.Sum(counts => counts.Length)),
            },
        };
    }
}
