using ChangeDetection.Activity;

namespace ChangeDetection.Formats.Tables;

/// <summary>
/// Gives each of a table's tracks the label that most of its rows have had so far, as a detector's are.
/// </summary>
internal static class LabelVote
{
    // In seconds. A track that is gone for longer starts afresh, which bounds memory.
    private const double Memory = 60;

    public static IEnumerable<Snapshot> Apply(IEnumerable<Snapshot> snapshots)
    {
        var tracks = new Dictionary<int, (OrderedDictionary<string, int> Votes, double Time)>();
        foreach (var snapshot in snapshots)
        {
            foreach (var (id, _) in tracks.Where(pair => snapshot.Time - pair.Value.Time > Memory))
            {
                tracks.Remove(id);
            }

            yield return new Snapshot(snapshot.Frame, snapshot.Time, [.. snapshot.Objects.Select(Named)]);

            SeenObject Named(SeenObject seen)
            {
                var (votes, _) = tracks[seen.Id] = (tracks.GetValueOrDefault(seen.Id).Votes ?? [], snapshot.Time);
                if (seen.Label is { } label)
                {
                    votes[label] = votes.GetValueOrDefault(label) + 1;
                }

                return votes.Count == 0 ? seen : (seen with { Features = default }).WithLabel(votes.MaxBy(Count).Key);
            }
        }

        static int Count(KeyValuePair<string, int> vote) => vote.Value;
    }
}
