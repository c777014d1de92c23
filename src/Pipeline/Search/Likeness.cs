using System.Numerics.Tensors;
using ChangeDetection.Activity;
using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Pipeline.Search;

/// <summary>Ranks stored tracks by how much they are like one of them, in appearance and in pace.</summary>
internal static class Likeness
{
    // In the view's heights a second. Below this, one pace is much like another.
    private const double SlowPace = 0.02;

    // How many tracks, spread over all, give the average appearance.
    private const int Sampled = 2000;

    /// <summary>The median of a track's speed over each second of it, in the view's heights a second.</summary>
    public static double PaceOf(IReadOnlyList<PathPoint> path, double aspect)
    {
        var (start, seconds) = (path[0].Time, path[^1].Time - path[0].Time);
        var steps = (int)Math.Clamp(seconds, 1, 100);
        var (speeds, last, next) = (new double[steps], path[0], 0);
        for (var step = 0; step < steps && seconds > 0; step++)
        {
            var time = start + (seconds * (step + 1) / steps);
            while (next < path.Count - 1 && path[next].Time < time)
            {
                next++;
            }

            var point = path[next - 1].Towards(path[next], time);
            (speeds[step], last) = (point.DistanceTo(last, aspect) * steps / seconds, point);
        }

        Array.Sort(speeds);
        return speeds[steps / 2];
    }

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

    /// <summary>The keys of the tracks, the likest first, each with its likeness from 0 to 1.</summary>
    /// <param name="database">The index.</param>
    /// <param name="track">The example's key.</param>
    /// <param name="among">The keys of those that count; null for all.</param>
    public static IEnumerable<(long Key, double Likeness)> Ranked(
        IndexDatabase database, long track, HashSet<long>? among)
    {
        var example = Embedding.Direction(database.Appearance(track) ?? throw new InvalidDataException(
            "That object's appearance was not stored: it is too small, or is from a table or an earlier release."));
        var pace = SlowPace + (double)database.Command("SELECT pace FROM looks WHERE key = $0", track).ExecuteScalar()!;

        // Every crop of a view has the same ground and grain. What tells objects apart is how they differ from that.
        var average = Average(database);
        TensorPrimitives.Subtract(example, average, example);
        var (ranked, own) = (new List<(long, float)>(), new float[Embedding.Length]);
        foreach (var row in database.Rows("SELECT key, appearance, pace FROM looks"))
        {
            if (SQLitePCL.raw.sqlite3_column_int64(row.Handle, 0) is var key && among?.Contains(key) != false)
            {
                TensorPrimitives.ConvertTruncating(IndexDatabase.Bytes(row, 1), own.AsSpan());
                TensorPrimitives.MultiplyAdd(average, -TensorPrimitives.Norm<float>(own), own, own.AsSpan());
                var cosine = double.MaxNumber(-1, TensorPrimitives.CosineSimilarity<float>(example, own));
                var ratio = (SlowPace + SQLitePCL.raw.sqlite3_column_double(row.Handle, 2)) / pace;
                ranked.Add(
                    (key, key == track ? -1 : (float)(-(1 + cosine) / 2 * Math.Sqrt(Math.Min(ratio, 1 / ratio)))));
            }
        }

        // A heap is built in linear time, and few are ever taken from it.
        for (var heap = new PriorityQueue<long, float>(ranked); heap.TryDequeue(out var key, out var negated);)
        {
            yield return (key, Math.Round(-(double)negated, 4));
        }
    }

    // It is shrunk where there are few, since two tracks would otherwise be opposites.
    private static float[] Average(IndexDatabase database)
    {
        var (first, last) = database.Rows("SELECT (SELECT min(key) FROM looks), (SELECT max(key) FROM looks)")
            .Select(row => (row.GetInt64(0), row.GetInt64(1))).First();
        var (sum, count) = (new float[Embedding.Length], 0);
        for (var key = first; key <= last; key += 1 + ((last - first) / Sampled))
        {
            if (database.Appearance(key) is { } appearance)
            {
                TensorPrimitives.Add(sum, Embedding.Direction(appearance), sum);
                count++;
            }
        }

        TensorPrimitives.Divide(sum, count + 1, sum);
        return sum;
    }
}
