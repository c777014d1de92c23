using System.Numerics.Tensors;
using ChangeDetection.Activity;

namespace ChangeDetection.Pipeline.Search;

/// <summary>Ranks stored tracks by how much they look like one of them.</summary>
internal static class Likeness
{
    /// <summary>The key of the track that an incident was most about, among those that have an appearance.</summary>
    public static long TrackOf(IndexDatabase database, long incident)
    {
        const string Sql = """
            SELECT key, key IN (SELECT key FROM looks) AS has_look FROM blamed JOIN tracks USING (key)
            WHERE incident = $0 ORDER BY has_look DESC, peak DESC, seconds DESC
            """;
        return (long?)database.Command(Sql, incident).ExecuteScalar() ?? throw new InvalidDataException(
            $"There is no incident {incident}, or it is about a part of the view and not about an object.");
    }

    /// <summary>The keys of the tracks, the likest first, each with the cosine between its appearance and that one's.</summary>
    /// <param name="database">The index.</param>
    /// <param name="track">The example's key.</param>
    /// <param name="among">The keys of those that count; null for all.</param>
    public static IEnumerable<(long Key, double Likeness)> Ranked(IndexDatabase database, long track, HashSet<long>? among)
    {
        var example = Embedding.Direction(database.Appearance(track) ?? throw new InvalidDataException(
            "That object's appearance was not stored: it is too small, or is from a table or an earlier release."));
        var (ranked, own) = (new List<(long, float)>(), new float[Embedding.Length]);
        foreach (var row in database.Rows("SELECT key, appearance FROM looks"))
        {
            if (row.GetInt64(0) is var key && among?.Contains(key) != false)
            {
                TensorPrimitives.ConvertTruncating(IndexDatabase.Bytes(row, 1), own.AsSpan());
                ranked.Add((key, -TensorPrimitives.CosineSimilarity<float>(example, own)));
            }
        }

        // A heap is built in linear time, and few are ever taken from it.
        for (var heap = new PriorityQueue<long, float>(ranked); heap.TryDequeue(out var key, out var negated);)
        {
            yield return (key, Math.Round(-(double)negated, 4));
        }
    }
}
