using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Activity.Formation;
using ChangeDetection.Activity.Hours;
using ChangeDetection.Activity.LeftObjects;
using ChangeDetection.Activity.Occupancy;
using ChangeDetection.Activity.Pace;
using ChangeDetection.Activity.Posture;
using ChangeDetection.Activity.Rhythm;
using ChangeDetection.Activity.Scene;
using ChangeDetection.Formats.Models;

namespace ChangeDetection.Pipeline.Training;

/// <summary>Chooses the activities that footage supports, and learns each of them.</summary>
internal sealed class ActivityTrainer(
    IReadOnlyList<IReadOnlyList<Snapshot>> clips, View? view, TrainingOptions options, CancellationToken cancel)
{
    public const string NotAskedFor = "not asked for";

    /// <summary>What was chosen and why, and each activity's scores on held-out footage.</summary>
    public ActivityLearner Learner { get; } = new(clips, options.Seed, options.Jobs, cancel);

    /// <summary>
    /// Adds the footage to a model's activities, and gives it those that it lacks and can now learn. Its thresholds
    /// are left as they are.
    /// </summary>
    public StoredModel Learn(StoredModel known)
    {
        Learner.AsScored = known.WithMarks;
        var scene = Learner.Learn(
            Choose("scene", "objects move, so each can be judged by what is usual where it is"),
            some => known.Scene is { Statistics: { } sums } old
                ? new SceneModel(sums.Merge(SceneLearner.GatherLike(old, some)), old.Settings)
                : SceneLearner.Learn(some));
        var formation = Learner.Learn(
            ChoiceOf(known, "formation") ?? ChooseFormation(),
            some => known.Formation ?? FormationModel.Learn(some, options.Seed));
        var rhythm = LearnRhythm(known);
        var noScene = scene is null ? "it needs the scene" : null;
        var noPictures = view is null ? "a table has no pictures"
            : view.Empty is null ? "the model is older than this; train again"
            : null;
        return known with
        {
            Scene = scene,
            Formation = formation,
            Rhythm = rhythm,
            Pace = Learner.Learn(
                Choose("pace", "speeds are known, so what is too slow can be told", noScene),
                some => Added(known.Pace, () => PaceModel.Learn(some, scene!.Scale), (a, b) => a.Merge(b))),
            Occupancy = Learner.Learn(
                Choose("occupancy", "the view is known, so places can be judged by how full they are", noPictures),
                some => Added(
                    known.Occupancy, () => OccupancyModel.Learn(some, view!.Width, view.Height), (a, b) => a.Merge(b))),
            Posture = Learner.Learn(
                Choose("posture", "objects are seen whole, so their outlines can be judged", noPictures),
                some => Added(
                    known.Posture,
                    () => PostureLearner.Learn(some, view!.Width, view.Height, known.Posture?.MeanShape),
                    (a, b) => a.Merge(b))),
            Left = Learner.Learn(
                Choose("left", "the empty view is known, so what is left in it can be seen", noPictures),
                _ => known.Left ?? new LeftObjectModel()),
            Hours = LearnHours(known.Hours),
        };
    }

    /// <summary>What an update of the model will need, once <see cref="Learn"/> has run.</summary>
    /// <param name="earlier">That of the model before.</param>
    /// <param name="seconds">The length of the footage.</param>
    public TrainingMemory Remember(TrainingMemory earlier, double seconds) => earlier with
    {
        Peaks = earlier.Peaks.Add(Learner.Scores, seconds, options.FalseAlarmsPerHour),
        Arrivals = RhythmLearner.Counts(clips, earlier.Arrivals),
    };

    private static ActivityChoice? ChoiceOf(StoredModel model, string activity) =>
        model.Training.Choices.FirstOrDefault(choice => choice.Activity == activity);

    // Footage that is too little to learn from leaves a model as it was.
    private static T Added<T>(T? known, Func<T> learn, Func<T, T, T> merge)
        where T : class
    {
        try
        {
            return known is null ? learn() : merge(known, learn());
        }
        catch (InvalidDataException) when (known is not null)
        {
            return known;
        }
    }

    private RhythmModel? LearnRhythm(StoredModel known)
    {
        var earlier = known.Memory?.Arrivals;
        var choice = RhythmLearner.Choose(clips, options.Activity != ActivityKind.Formation, earlier);
        return !choice.Used && known.Rhythm is { } kept
            ? Learner.Learn(ChoiceOf(known, choice.Activity) ?? choice with { Used = true }, _ => kept)
            : Learner.Learn(choice, some => Added(
                known.Rhythm,
                () => RhythmLearner.Learn(some, options.FalseAlarmsPerHour, options.Seed, earlier),
                (_, anew) => anew));
    }

    // The counts are kept while there are too few days to use them.
    private HoursModel? LearnHours(HoursModel? known)
    {
        var all = Count(clips);
        var lack = all.Dates is [] ? "the footage has no clock times"
            : !all.HasEnoughDays ? $"it takes clock times on {HoursSettings.Default.LeastDays} days"
            : null;
        var choice = Choose("hours", "there are clock times over several days, so quiet hours can be told", lack);
        Learner.Learn(choice, Count);
        return all.Dates is [] || choice.Reason == NotAskedFor ? null : all;

        HoursModel Count(IReadOnlyList<IReadOnlyList<Snapshot>> some) =>
            Added(known, () => HoursModel.Learn(some), (a, b) => a.Merge(b));
    }

    private ActivityChoice Choose(string name, string why, string? lack = null) => options.Activity switch
    {
        ActivityKind.Formation => new(name, false, NotAskedFor),
        _ when lack is not null => new(name, false, lack),
        ActivityKind.Scene when name == "scene" => new(name, true, "asked for"),
        _ => new(name, true, why),
    };

    private ActivityChoice ChooseFormation()
    {
        if (options.Activity != ActivityKind.Auto)
        {
            var isAsked = options.Activity == ActivityKind.Formation;
            return new ActivityChoice("formation", isAsked, isAsked ? "asked for" : NotAskedFor);
        }

        var verdict = FormationVerdict.Of(clips);
        return new ActivityChoice("formation", verdict.IsStable, verdict.Reason);
    }
}
