using ChangeDetection.Activity;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Pipeline.Search;

/// <summary>Brings the index up to date with the results, and joins the pieces of each track as it does.</summary>
internal sealed class IndexUpdater(IndexDatabase database, string root, Action<string> tell)
{
    // In seconds and in the view's heights. Two stretches of a recording are watched apart, and may differ a little.
    private const double JoinTime = 0.75;
    private const double JoinReach = 0.05;

    // Fewer files than this are indexed without a word.
    private const int ManyFiles = 200;

    public void Update(CancellationToken cancel)
    {
        var files = ResultFiles.In(root);
        var reader = new TrackReader(root, files, tell);
        if (Changes(files) is ([], var waiting)
            && waiting.All(file => file.Kind == TrackSource.EarlierLive && reader.Read(file) is null))
        {
            return;
        }

        // Another search may have done the work while this one waited.
        database.Run("BEGIN IMMEDIATE");
        var (stale, due) = Changes(files);
        if (due.Count >= ManyFiles)
        {
            tell($"Indexing {Spoken.Count(due.Count, "file")} of results. Later searches need not.");
        }

        stale.ForEach(Remove);
        foreach (var next in due)
        {
            cancel.ThrowIfCancellationRequested();
            if (reader.Read(next) is var (facts, pieces))
            {
                var file = database.Save(facts);
                pieces.ForEach(each => Add(file, each.Piece, each.At));
            }
        }

        database.Run("COMMIT");
    }

    private static byte[]? Blend(byte[]? first, byte[]? next, double share) =>
        first is null || next?.Length != first.Length
            ? first ?? next
            : [.. first.Zip(next, (a, b) => (byte)Math.Round(double.Lerp(a, b, share)))];

    /// <summary>The keys of the files to forget, and the files to read.</summary>
    private (List<long> Stale, List<IndexedFile> Due) Changes(List<IndexedFile> files)
    {
        var known = database.Rows("SELECT name, key, series, stamp FROM files")
            .ToDictionary(row => row.GetString(0), row =>
                (Key: row.GetInt64(1), Series: row.GetString(2), Stamp: row.GetString(3)));
        var (stale, due) = (new List<long>(), new List<IndexedFile>());
        var shortened = known.ExceptBy(files.Select(file => file.Name), pair => pair.Key)
            .Select(pair => pair.Value.Series).ToHashSet();
        foreach (var series in files.GroupBy(file => file.Series))
        {
            // A recording may be added to at its end. After any other change, its tracks are joined afresh.
            var isRedone = series.First().Kind != TrackSource.Live
                && (shortened.Contains(series.Key)
                    || series.SkipWhile(IsIndexed).Any(file => known.ContainsKey(file.Name)));
            foreach (var file in series)
            {
                if (!isRedone && IsIndexed(file))
                {
                    known.Remove(file.Name);
                }
                else
                {
                    var grows = file.Kind == TrackSource.Live && known.Remove(file.Name, out var before)
                        ? database.File(before.Key).BytesRead
                        : 0;
                    due.Add(file with { BytesRead = grows });
                }
            }
        }

        stale.AddRange(known.Values.Select(file => file.Key));
        return (stale, due);

        bool IsIndexed(IndexedFile file) =>
            known.TryGetValue(file.Name, out var was) && (was.Series, was.Stamp) == (file.Series, file.Stamp);
    }

    private void Remove(long file) => database.Run(
        """
        DELETE FROM looks WHERE key IN (SELECT key FROM tracks WHERE file = $0);
        DELETE FROM blamed WHERE key IN (SELECT key FROM tracks WHERE file = $0);
        DELETE FROM tracks WHERE file = $0;
        DELETE FROM files WHERE key = $0;
        """,
        file);

    private void Add(IndexedFile file, TrackPiece piece, long at)
    {
        (long File, long At)? picture = piece.Thumbnail is null ? null : (file.Key, at);
        if (Before(file, piece) is not { } before)
        {
            Store(null, file, piece, picture);
            return;
        }

        var first = new TrackPiece
        {
            Ids = before.Ids,
            Path = before.Path,
            Label = before.Label,
            PeakScore = before.PeakScore,
            Alarms = before.Incidents,
        };
        var whole = first.Then(piece.Shifted(file.Offset - before.File.Offset));
        var share = (piece.End - piece.Start) / Math.Max(1e-3, whole.End - whole.Start);
        Store(
            before.Key,
            before.File,
            whole with { Appearance = Blend(database.Appearance(before.Key), piece.Appearance, Math.Min(1, share)) },
            share > 0.5 ? picture ?? before.ThumbnailAt : before.ThumbnailAt ?? picture);
    }

    // The track that was last seen when and where this piece says that its own was.
    private FoundTrack? Before(IndexedFile file, TrackPiece piece)
    {
        const string Sql = $"""
            SELECT {IndexDatabase.TrackColumns} FROM tracks INDEXED BY tracks_by_end WHERE series_end BETWEEN $0 AND $1
            AND (SELECT series FROM files WHERE files.key = file) = $2
            """;
        return piece.Follows is not { } last ? null : database
            .Rows(Sql, file.Offset + last.Time - JoinTime, file.Offset + last.Time + JoinTime, file.Series)
            .Select(database.ReadTrack)
            .Where(track => track.File.Offset + track.End < file.Offset + piece.Start)
            .Select(track => (Track: track, Distance: track.Path[^1].DistanceTo(last, aspect: 1)))
            .Where(each => each.Distance <= JoinReach)
            .OrderBy(each => (Math.Round(each.Distance, 3), !each.Track.Ids.Contains(piece.Ids[0])))
            .FirstOrDefault().Track;
    }

    private void Store(long? known, IndexedFile file, TrackPiece track, (long File, long At)? picture)
    {
        const string Sql = """
            INSERT OR REPLACE INTO tracks VALUES ($0, $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15)
            RETURNING key
            """;
        var clock = file.ClockAt(track.Start) is { } time ? IndexedFile.SecondsOf(time) : 0;
        var cells = file.View is null ? 0 : Cells.Along([.. track.Path.Select(point => new Spot(point.X, point.Y))]);
        var key = database.Command(
            Sql, known, file.Key, file.Camera, clock, file.StartTime?.Kind == DateTimeKind.Utc, track.Start,
            Math.Round(track.End - track.Start, 3), track.Label, cells, file.Offset + track.End, track.PeakScore,
            IndexDatabase.Pack(track.Ids), IndexDatabase.Pack(track.Alarms), picture?.File, picture?.At,
            IndexDatabase.PackPath(track.Path)).ExecuteScalar();
        if (track.Appearance is { Length: Embedding.Length })
        {
            var pace = Likeness.PaceOf(track.Path, file.View is [_, _, var width, var height] ? width / height : 1);
            database.Run("INSERT OR REPLACE INTO looks VALUES ($0, $1, $2)", key, track.Appearance, pace);
        }

        foreach (var incident in track.Alarms)
        {
            database.Run("INSERT OR IGNORE INTO blamed VALUES ($0, $1)", key, incident);
        }
    }
}
