using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Activity.Formation;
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
    /// Gives a model that has no activities yet all that can be learned. Its thresholds are left as they are.
    /// </summary>
    public StoredModel Learn(StoredModel bare)
    {
        var scene = Learner.Learn(
            Choose("scene", "objects move, so each can be judged by what is usual where it is"), SceneLearner.Learn);
        var formation = Learner.Learn(ChooseFormation(), some => FormationModel.Learn(some, options.Seed));
        var rhythm = Learner.Learn(
            RhythmLearner.Choose(clips, options.Activity != ActivityKind.Formation),
            some => RhythmLearner.Learn(some, options.FalseAlarmsPerHour, options.Seed));
        var noScene = scene is null ? "it needs the scene" : null;
        var noPictures = view?.Empty is null ? "a table has no pictures" : null;
        return bare with
        {
            Scene = scene,
            Formation = formation,
            Rhythm = rhythm,
            Pace = Learner.Learn(
                Choose("pace", "speeds are known, so what is too slow can be told", noScene),
                some => PaceModel.Learn(some, scene!.Scale)),
            Occupancy = Learner.Learn(
                Choose("occupancy", "the view is known, so places can be judged by how full they are", noPictures),
                some => OccupancyModel.Learn(some, view!.Width, view.Height)),
            Posture = Learner.Learn(
                Choose("posture", "objects are seen whole, so their outlines can be judged", noPictures),
                some => PostureLearner.Learn(some, view!.Width, view.Height)),
            Left = Learner.Learn(
                Choose("left", "the empty view is known, so what is left in it can be seen", noPictures),
                _ => new LeftObjectModel()),
        };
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
