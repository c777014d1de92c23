using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Marks;

/// <summary>The normal marks of a model, and what each stored. No mark's exemplars depend on another's.</summary>
internal sealed record MarkBook(IReadOnlyList<MarkRecord> Records, IReadOnlyList<Exemplar> Exemplars)
{
    private static readonly MarkSettings Settings = MarkSettings.Default;

    /// <summary>Without some marks and all that they stored, as if they had never been made.</summary>
    public MarkBook Without(Func<MarkRecord, bool> isTakenBack)
    {
        var gone = Records.Where(isTakenBack).Select(record => record.Number).ToHashSet();
        return new MarkBook(
            [.. Records.Where(record => !gone.Contains(record.Number))],
            [.. Exemplars.Where(known => !gone.Contains(known.Mark))]);
    }

    /// <param name="record">A normal mark. It is given the next number.</param>
    /// <param name="sights">What came near to an alarm within it.</param>
    /// <param name="scene">The model's scene, if it has one.</param>
    public MarkBook With(MarkRecord record, IEnumerable<Exemplar> sights, SceneModel? scene)
    {
        var number = 1 + Records.Select(earlier => earlier.Number).DefaultIfEmpty().Max();
        var (duplicate, kept) = (new Likeness(scene, MarkSettings.Duplicate), new List<Exemplar>());
        foreach (var own in sights.GroupBy(seen => (seen.Channel, seen.Id)))
        {
            // What was seen before the network had described it looked as it did just after.
            var (peak, look) = (own.Max(seen => seen.Level), own.FirstOrDefault(seen => seen.Look is not null)?.Look);
            foreach (var seen in own.Select(seen => seen with { Level = peak, Look = seen.Look ?? look }))
            {
                if (!kept.Exists(known => known.Level >= peak && duplicate.AreAlike(known, seen)))
                {
                    kept.Add(seen with { Mark = number, Id = 0, IsAtEdge = false });
                }
            }
        }

        var all = Exemplars.Concat(kept.TakeLast(Settings.MostExemplars)).ToList();
        var crowdedOut = all.SkipLast(Settings.MostExemplars).Select(known => known.Mark).ToHashSet();
        MarkRecord[] records = [.. Records, record with { Number = number }];
        crowdedOut.UnionWith(records.SkipLast(Settings.MostExemplars).Select(old => old.Number));
        return new MarkBook(records, [.. all.TakeLast(Settings.MostExemplars)])
            .Without(old => crowdedOut.Contains(old.Number));
    }

    /// <summary>Without the exemplars that would excuse what was seen within an abnormal mark.</summary>
    public MarkBook Against(IReadOnlyList<Exemplar> abnormal, SceneModel? scene)
    {
        // An object is told by its worst sight: in others it may be half hidden, and look like anything. Format 2 did
        // not say which mark stored what, so there every sight counts, or a mark could not be taken back whole.
        var alike = new Likeness(scene, Settings);
        var worst = abnormal.Where(seen => !seen.IsAtEdge)
            .GroupBy(seen => (seen.Channel, seen.Id), (_, own) => own.MaxBy(seen => seen.Level)!).ToList();
        var excuses = Exemplars.ToLookup(known => (known.Mark == 0 ? abnormal : worst)
            .Any(seen => seen.Level < Settings.Margin * known.Level && alike.AreAlike(known, seen)));
        var contested = excuses[true].Select(known => known.Mark).ToHashSet();
        return new MarkBook(
            [.. Records.Select(
                record => contested.Contains(record.Number) ? record with { IsContested = true } : record)],
            [.. excuses[false]]);
    }
}
