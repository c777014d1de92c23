namespace ChangeDetection.Activity.Marks;

/// <summary>A mark as it falls on one clip's frames.</summary>
/// <param name="Number">Tells it from the others.</param>
/// <param name="Frames">The positions in the clip of the frames that it covers.</param>
/// <param name="IsNormal">False if it is abnormal.</param>
internal sealed record PlacedMark(int Number, FrameRange Frames, bool IsNormal)
{
    /// <summary>The position of a frame, and a point in it on the one object that is meant; null for all.</summary>
    public (int Frame, double X, double Y)? Target { get; init; }
}

/// <summary>Watches clips, and finds what came near to an alarm within each mark.</summary>
/// <param name="model">A model's activities, without any marks applied.</param>
/// <param name="thresholds">Its thresholds.</param>
/// <param name="seed">For the filters.</param>
internal sealed class MarkWatcher(IActivityModel model, IReadOnlyDictionary<string, double> thresholds, int seed)
{
    // In thresholds: the level that stands for a stay whose length is not known.
    private const double AnyLength = 100;

    private static readonly MarkSettings Settings = MarkSettings.Default;

    /// <summary>What was seen, each with the number of its mark.</summary>
    public List<Exemplar> Sights { get; } = [];

    /// <summary>The marks that point at no object.</summary>
    public HashSet<int> Astray { get; } = [];

    public void Watch(IReadOnlyList<Snapshot> clip, IReadOnlyList<PlacedMark> marks, CancellationToken cancel)
    {
        var meant = marks.ToDictionary(mark => mark, mark => mark.Target is null ? null : MarkedObject.In(clip, mark));
        Astray.UnionWith(marks.Where(mark => meant[mark]?.Count == 0).Select(mark => mark.Number));
        var (scorer, values, describer) = (model.Start(seed), new double[model.Channels.Count], new CauseDescriber());
        var stays = new List<Exemplar>();
        foreach (var (index, snapshot) in clip.Index())
        {
            cancel.ThrowIfCancellationRequested();
            describer.Update(snapshot);
            scorer.Score(snapshot, values);
            foreach (var mark in marks.Where(mark => mark.Frames.Overlaps(new FrameRange(index, index))))
            {
                Sights.AddRange(
                    from cause in Causes(
                        scorer, values, mark.IsNormal, isForAll: mark.IsNormal || mark.Target is not null)
                    where meant[mark] is not { } ids
                        || cause.Why.Objects.Take(cause.Why.IsOfGroup ? .. : ..1)
                            .Any(seen => ids.Contains(seen.Id) || MarkedObject.IsRegionOf(seen, mark))
                    let sight = describer.Describe(model.Channels[cause.Channel], cause.Why, cause.Value)
                    select sight with { Mark = mark.Number });
                stays.AddRange(
                    from seen in mark.IsNormal && mark.Target?.Frame == index ? snapshot.Objects : []
                    where meant[mark]!.Contains(seen.Id) && seen.Features.Get(Body.Feature) is { HasMoved: false }
                    from channel in model.Channels
                    where channel.Lasting is not null
                    let why = new Explanation(channel.Lasting!.Value, "", [seen], 0)
                    let sight = describer.Describe(channel, why, AnyLength * thresholds[channel.Name])
                    select sight with { Mark = mark.Number });
            }
        }

        Astray.ExceptWith(Sights.Select(seen => seen.Mark));

        // A live incident's clip begins when its object has long been there, and so shows no stay to go by.
        var lasting = stays.Select(stay => stay.Channel).ToHashSet();
        var timed = Sights.Where(seen => lasting.Contains(seen.Channel)).Select(seen => seen.Mark).ToHashSet();
        Sights.AddRange(stays.Where(stay => !timed.Contains(stay.Mark)));
    }

    private IEnumerable<(int Channel, Explanation Why, double Value)> Causes(
        IActivityScorer scorer, double[] values, bool isNormal, bool isForAll)
    {
        var findings = new List<Finding>();
        scorer.AddFindings(findings);
        foreach (var (i, channel) in model.Channels.Index())
        {
            // A normal mark reaches as far below the threshold as it will reach above itself.
            var least = thresholds[channel.Name] / (isNormal ? Settings.Margin : 1);
            var own = findings.FindAll(each => isForAll && each.Channel == i && each.Value >= least);
            foreach (var each in own)
            {
                yield return (i, each.Why, each.Value);
            }

            if (own is [] && values[i] >= least)
            {
                yield return (i, scorer.Explain(i), values[i]);
            }
        }
    }
}
