using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Activity.Catalogue;
using ChangeDetection.Activity.Rhythm;
using ChangeDetection.Formats.Models;

namespace ChangeDetection.Pipeline.Training;

/// <summary>Adds footage to a model's activities, and gives it those that it lacks and can now learn.</summary>
internal sealed class ActivityTrainer
{
    private readonly Lesson _lesson;
    private readonly Lazy<HeldOutScores> _scores;

    /// <param name="known">The model, which may have no activities yet. Its record says how to learn.</param>
    /// <param name="clips">Unbroken stretches of analysed frames, as its view gives them.</param>
    /// <param name="jobs">How many cores to use.</param>
    /// <param name="cancel">Stops the work.</param>
    public ActivityTrainer(
        StoredModel known, IReadOnlyList<IReadOnlyList<Snapshot>> clips, int jobs, CancellationToken cancel)
    {
        var lesson = new Lesson(clips)
        {
            Request = known.Training.Request,
            Seed = known.Training.Seed,
            FalseAlarmsPerHour = known.Training.FalseAlarmsPerHour,
            Known = known.Activities.All,
            EarlierChoices = known.Training.Choices,
            EarlierArrivals = known.Memory?.Arrivals,
        };
        _lesson = known.View is not { } view ? lesson : lesson with
        {
            View = (view.Width, view.Height),
            NoPictures = view.Empty is null ? "the model is older than this; train again" : null,
        };
        Learned = LearnedActivities.Of(_lesson, jobs, cancel);
        Model = known with
        {
            Activities = Learned.Activities,
            Training = known.Training with { Choices = Learned.Choices },
        };
        _scores = new(() => Learned.Score(_lesson, known.WithMarks, jobs, cancel));
    }

    public LearnedActivities Learned { get; }

    /// <summary>With the new activities, and its thresholds as they were.</summary>
    public StoredModel Model { get; }

    /// <summary>Each channel's values on the footage, from activities that did not learn from that part.</summary>
    public HeldOutScores Scores => _scores.Value;

    /// <summary>What an update of the model will need.</summary>
    /// <param name="earlier">That of the model before.</param>
    /// <param name="seconds">The length of the footage.</param>
    public TrainingMemory Remember(TrainingMemory earlier, double seconds) => earlier with
    {
        Peaks = earlier.Peaks.Add(Scores, seconds, _lesson.FalseAlarmsPerHour),
        Arrivals = RhythmLearner.Counts(_lesson.Clips, earlier.Arrivals),
    };
}
