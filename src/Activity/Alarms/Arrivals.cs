namespace ChangeDetection.Activity.Alarms;

/// <summary>Remembers when and where each object was first believed.</summary>
/// <param name="memory">In seconds: for how long after it was last seen.</param>
internal sealed class Arrivals(double memory)
{
    private readonly Dictionary<int, (Arrival First, double Last)> _byObject = [];

    public void Add(Snapshot snapshot)
    {
        foreach (var (id, _) in _byObject.Where(pair => snapshot.Time - pair.Value.Last > memory))
        {
            _byObject.Remove(id);
        }

        foreach (var seen in snapshot.Believed)
        {
            _byObject[seen.Id] =
                (_byObject.GetValueOrDefault(seen.Id).First ?? new(seen, snapshot.Time), snapshot.Time);
        }
    }

    /// <summary>
    /// The whole objects that a cause in a frame is about, the largest first. One that blames a part of the view is
    /// about whatever is there.
    /// </summary>
    public List<Subject> Behind(Explanation why, Snapshot snapshot) =>
    [
        .. from whole in snapshot.Believed
           where why.Objects.Any(seen => seen.Id == whole.Id || (seen.Id == 0 && seen.Box.Overlap(whole.Box) > 0))
           orderby whole.Box.Area descending
           select new Subject(whole, _byObject[whole.Id].First),
    ];
}

/// <summary>An object as it was first believed, and when that was.</summary>
internal sealed record Arrival(SeenObject Seen, double Time);

/// <summary>An object that an alarm is about.</summary>
internal readonly record struct Subject(SeenObject Seen, Arrival Arrival);
