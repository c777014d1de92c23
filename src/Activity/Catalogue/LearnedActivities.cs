using ChangeDetection.Activity.Calibration;

namespace ChangeDetection.Activity.Catalogue;

/// <summary>What came of a lesson.</summary>
/// <param name="Activities">Those learned from all of its footage.</param>
/// <param name="Choices">Whether each kind was, and why.</param>
/// <param name="Folds">For each fold of the footage, the ready activities as they were learned without it.</param>
internal sealed record LearnedActivities(
    ActivitySet Activities, IReadOnlyList<ActivityChoice> Choices, IReadOnlyList<ActivitySet> Folds)
{
    /// <summary>
    /// Learns each activity that is chosen. If the footage falls short, that becomes the reason not to.
    /// </summary>
    public static LearnedActivities Of(Lesson lesson, int jobs, CancellationToken cancel)
    {
        var folds = Calibration.Folds.Of(lesson.Clips).ToList();
        var (choices, byFold) = (new List<ActivityChoice>(), folds.ConvertAll(_ => new List<IActivity>()));
        foreach (var type in ActivityTypes.All)
        {
            var decision = type.Choose(lesson);
            var earlier = lesson.Learned;
            try
            {
                var whole = decision.Used ? type.Learn(lesson.Clips, lesson) : type.Gather(lesson);
                lesson = lesson with { Learned = whole is null ? earlier : [.. earlier, whole] };
                var parts = new IActivity[decision.Used ? folds.Count : 0];
                Jobs.Run(parts.Length, jobs, i => parts[i] = type.Learn(folds[i].Fitted, lesson), cancel);
                byFold.Zip(parts).ToList().ForEach(pair => pair.First.Add(pair.Second));
            }
            catch (InvalidDataException lack)
            {
                var when = lesson.Learned == earlier ? "" : "with a fifth of the footage held out to set thresholds, ";
                (lesson, decision) =
                    (lesson with { Learned = earlier }, new Decision(false, when + Spoken.Clause(lack)));
            }

            choices.Add(new ActivityChoice(type.Name, decision.Used, decision.Reason));
        }

        return new LearnedActivities(new(lesson.Learned), choices, byFold.ConvertAll(own => new ActivitySet(own)));
    }

    /// <summary>Scores each fold of the lesson's footage by the activities that did not learn from it.</summary>
    /// <param name="lesson">The lesson.</param>
    /// <param name="asScored">Gives the form in which a model is scored, as with a user's marks applied.</param>
    /// <param name="jobs">How many cores to use.</param>
    /// <param name="cancel">Stops the work.</param>
    public HeldOutScores Score(
        Lesson lesson, Func<IActivityModel, IActivityModel> asScored, int jobs, CancellationToken cancel) =>
        HeldOutScores.Of(
            lesson.Clips,
            new Ensemble([.. Activities.Ready]).Channels,
            [.. Folds.Select(fold => asScored(new Ensemble(fold.All)))],
            lesson.Seed,
            jobs,
            cancel);
}
