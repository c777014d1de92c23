namespace ChangeDetection.Activity.Calibration;

/// <summary>Learns activity models from the same clips, and keeps what calibration and the user need to know.</summary>
internal sealed class ActivityLearner(
    IReadOnlyList<IReadOnlyList<Snapshot>> clips, int seed, int jobs, CancellationToken cancel)
{
    private readonly List<ActivityChoice> _choices = [];
    private readonly List<HeldOutScores> _scores = [];

    public IReadOnlyList<ActivityChoice> Choices => _choices;

    /// <summary>Gives the form in which a model is scored, as with a user's marks applied.</summary>
    public Func<IActivityModel, IActivityModel> AsScored { get; set; } = model => model;

    public HeldOutScores Scores => HeldOutScores.Join(_scores);

    /// <summary>
    /// Learns one activity if it is chosen. If the footage falls short, that becomes the reason not to.
    /// </summary>
    public T? Learn<T>(ActivityChoice choice, Func<IReadOnlyList<IReadOnlyList<Snapshot>>, T> learn)
        where T : class, IActivityModel
    {
        T? model = null;
        try
        {
            if (choice.Used)
            {
                model = learn(clips);
                _scores.Add(HeldOutScores.Of(clips, model.Channels, some => AsScored(learn(some)), seed, jobs, cancel));
            }
        }
        catch (InvalidDataException lack)
        {
            var cause = char.ToLowerInvariant(lack.Message[0]) + lack.Message[1..].TrimEnd('.');
            var reason = model is null ? cause : $"with a fifth of the footage held out to set thresholds, {cause}";
            (model, choice) = (null, choice with { Used = false, Reason = reason });
        }

        _choices.Add(choice);
        return model;
    }
}
