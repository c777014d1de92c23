namespace ChangeDetection.Activity.Scene;

/// <summary>
/// Learns what is usual at each place, in two passes: the second leaves out the outliers of the first.
/// </summary>
internal static class SceneLearner
{
    /// <exception cref="InvalidDataException">Too little moves.</exception>
    public static SceneModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips) => Learn(clips, SceneSettings.Default);

    /// <exception cref="InvalidDataException">Too little moves.</exception>
    public static SceneModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, SceneSettings settings)
    {
        var classes = new ClassLearner(settings.Classes);
        var scale = SceneScale.Measure(clips, settings, classes);
        return new SceneModel(Gather(clips, scale, classes.Finish(), settings), settings);
    }

    /// <summary>
    /// The statistics of more footage, on the grid and with the classes of a model, so that the two can be merged.
    /// Its outliers are judged by that footage itself, which may show a new normal.
    /// </summary>
    public static SceneStatistics GatherLike(SceneModel model, IReadOnlyList<IReadOnlyList<Snapshot>> clips) =>
        Gather(clips, model.Scale, model.Classifier, model.Settings);

    private static SceneStatistics Gather(
        IReadOnlyList<IReadOnlyList<Snapshot>> clips,
        SceneScale scale,
        ObjectClassifier? classifier,
        SceneSettings settings)
    {
        var firstPass = new SceneGatherer(scale, classifier, reference: null, settings).Gather(clips);
        return new SceneGatherer(scale, classifier, new SceneModel(firstPass, settings), settings).Gather(clips);
    }
}
