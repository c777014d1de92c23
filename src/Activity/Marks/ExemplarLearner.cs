using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Marks;

/// <summary>Finds what raised the alarms within a user's marks, and keeps that of the normal ones.</summary>
/// <param name="activities">A model's, without any marks applied.</param>
/// <param name="thresholds">Its thresholds.</param>
/// <param name="scene">Its scene, if it has one.</param>
/// <param name="seed">For the filters.</param>
internal sealed class ExemplarLearner(
    IReadOnlyList<IActivityModel> activities,
    IReadOnlyDictionary<string, double> thresholds,
    SceneModel? scene,
    int seed)
{
    private static readonly MarkSettings Settings = MarkSettings.Default;

    private readonly List<(int Mark, Exemplar Seen)> _normal = [];
    private readonly List<(int Mark, Exemplar Seen)> _abnormal = [];

    /// <summary>The normal marks in which something came near to an alarm.</summary>
    public IReadOnlySet<int> Fruitful => _normal.Select(each => each.Mark).ToHashSet();

    /// <summary>Watches a clip.</summary>
    /// <param name="clip">Its frames.</param>
    /// <param name="markAt">By a frame's position in the clip, the number of its mark and which it is; or null.</param>
    /// <param name="cancel">Stops the work.</param>
    public void Add(
        IReadOnlyList<Snapshot> clip, Func<int, (int Mark, bool IsNormal)?> markAt, CancellationToken cancel)
    {
        var describer = new CauseDescriber();
        var watches =
            activities.Select(each => (each.Channels, each.Start(seed), new double[each.Channels.Count])).ToList();
        foreach (var (index, snapshot) in clip.Index())
        {
            cancel.ThrowIfCancellationRequested();
            describer.Update(snapshot);
            var mark = markAt(index);
            foreach (var (channels, scorer, values) in watches)
            {
                scorer.Score(snapshot, values);
                for (var i = 0; i < values.Length && mark is var (number, isNormal); i++)
                {
                    // A normal mark reaches as far below the threshold as it will reach above itself.
                    var least = thresholds[channels[i].Name] / (isNormal ? Settings.Margin : 1);
                    if (values[i] < least)
                    {
                        continue;
                    }

                    var worst = describer.Describe(channels[i], scorer.Explain(i), values[i]);
                    if (isNormal)
                    {
                        _normal.Add((number, worst));
                        _normal.AddRange(scorer.ExplainOthers(i, least)
                            .Select(other => (number, describer.Describe(channels[i], other.Why, other.Value))));
                    }
                    else
                    {
                        _abnormal.Add((number, worst));
                    }
                }
            }
        }
    }

    /// <summary>The earlier exemplars and the new, less any that would excuse what was marked abnormal.</summary>
    public List<Exemplar> Finish(IReadOnlyList<Exemplar> earlier)
    {
        var (alike, duplicate) = (new Likeness(scene, Settings), new Likeness(scene, MarkSettings.Duplicate));
        var sights = ByObject(_normal).SelectMany(AtTheirPeak);

        // An abnormal object is told by its worst sight: in others it may be half hidden, and look like anything.
        var abnormal = ByObject(_abnormal.Where(each => !each.Seen.IsAtEdge))
            .Select(own => own.MaxBy(seen => seen.Level)!).ToList();
        var kept = earlier.ToList();
        foreach (var seen in sights)
        {
            if (!kept.Exists(known => known.Level >= seen.Level && duplicate.AreAlike(known, seen)))
            {
                kept.Add(seen);
            }
        }

        kept.RemoveAll(known =>
            abnormal.Exists(seen => seen.Level < Settings.Margin * known.Level && alike.AreAlike(known, seen)));
        return [.. kept.TakeLast(Settings.MostExemplars)];
    }

    private static IEnumerable<IEnumerable<Exemplar>> ByObject(IEnumerable<(int Mark, Exemplar Seen)> sights) =>
        sights.GroupBy(each => (each.Mark, each.Seen.Channel, each.Seen.Id), each => each.Seen);

    private static IEnumerable<Exemplar> AtTheirPeak(IEnumerable<Exemplar> sights)
    {
        var peak = sights.Max(seen => seen.Level);
        return sights.Select(seen => seen with { Level = peak, Id = 0, IsAtEdge = false });
    }
}
