namespace ChangeDetection.Activity.Appearance;

/// <summary>Bounds a set of exemplars.</summary>
internal static class Coreset
{
    /// <summary>
    /// So many of them that none of the rest is far from one, by farthest-point sampling (Gonzalez 1985). Rare sights
    /// are thus kept, which cluster centres would average away. Each takes the weight of those nearest to it.
    /// </summary>
    public static List<AppearanceExemplar> Of(IReadOnlyList<AppearanceExemplar> all, int most)
    {
        if (all.Count <= most)
        {
            return [.. all];
        }

        var (kept, weights) = (new List<AppearanceExemplar>(), new float[most]);
        var nearest = Enumerable.Repeat((Distance: float.MaxValue, Kept: 0), all.Count).ToArray();
        for (var next = 0; kept.Count < most;)
        {
            kept.Add(all[next]);
            nearest[next] = (float.MinValue, kept.Count - 1);
            for (var i = 0; i < all.Count; i++)
            {
                var distance = all[i].DistanceTo(kept[^1]);
                nearest[i] = distance < nearest[i].Distance ? (distance, kept.Count - 1) : nearest[i];
                next = nearest[i].Distance > nearest[next].Distance ? i : next;
            }
        }

        foreach (var (i, each) in all.Index())
        {
            weights[nearest[i].Kept] += each.Weight;
        }

        return [.. kept.Select((each, i) => each with { Weight = weights[i] })];
    }
}
