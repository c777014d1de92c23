using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Formats.Tables;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace ChangeDetection.Pipeline.Search;

/// <summary>
/// Searches the stored tracks of an output folder. Its SQLite file is only a cache: if it is missing, damaged or of
/// another version, it is built again from the results. One thread at a time may use it.
/// </summary>
internal sealed class TrackIndex : IDisposable
{
    public const string Name = ".tracks.sqlite";

    private readonly string _root;
    private readonly Action<string> _tell;
    private readonly CancellationToken _cancel;
    private IndexDatabase? _database;
    private string _path;

    private TrackIndex(string root, Action<string> tell, CancellationToken cancel) =>
        (_root, _tell, _cancel, _path) = (root, tell, cancel, Path.GetFullPath(Path.Combine(root, Name)));

    /// <summary>Opens it, and adds whatever results are new.</summary>
    /// <param name="root">The folder that detect, scan or watch wrote.</param>
    /// <param name="tell">Told of slow steps, and of results that are damaged.</param>
    /// <param name="cancel">Stops this and any later search.</param>
    public static TrackIndex Open(string root, Action<string>? tell = null, CancellationToken cancel = default)
    {
        if (!Directory.Exists(root))
        {
            throw new IOException($"{root}: is not a folder. Give the one that detect, scan or watch wrote.");
        }

        var index = new TrackIndex(root, tell ?? (_ => { }), cancel);
        return index.Use(_ => index);
    }

    public Found Find(TrackQuery query) => Use(database =>
    {
        var searches = Searches(database, query);
        var wanted = (int)Math.Min((long)query.Skip + query.Limit + 1, int.MaxValue);
        var example = query.LikeTrack ?? (query.LikeIncident is { } number ? Likeness.TrackOf(database, number) : null);
        var tracks = (example is { } key ? Alike(database, searches, key) : InOrder(database, searches, wanted))
            .Take(wanted).Skip(query.Skip).ToList();
        return new Found([.. tracks.Take(query.Limit)], tracks.Count > query.Limit);
    });

    public FoundTrack? Track(long key) => Use(database => database.Track(key));

    /// <summary>A small JPEG file; null if the track has none.</summary>
    public byte[]? Thumbnail(long key) => Use(database =>
        database.Track(key)?.ThumbnailAt is var (file, at)
        && database.Command("SELECT name FROM files WHERE key = $0", file).ExecuteScalar() is string name
        && File.Exists(Path.Combine(_root, name))
            ? TracksFile.Lines(Path.Combine(_root, name), at).Take(1)
                .Select(each => TracksFile.ReadPiece(each.Line)?.Thumbnail).FirstOrDefault()
            : null);

    /// <summary>All that any track has.</summary>
    public IReadOnlyList<string> Labels() => Use(database => database
        .Rows("SELECT DISTINCT label FROM tracks INDEXED BY tracks_in_order WHERE label IS NOT NULL")
        .Select(row => row.GetString(0)).Order(StringComparer.OrdinalIgnoreCase).ToList());

    /// <summary>Whether any track has a clock time.</summary>
    public bool HasClock() => Use(database =>
        database.Rows("SELECT 1 FROM tracks INDEXED BY tracks_in_order WHERE clock > 0 LIMIT 1").Any());

    /// <summary>The files of a recording or of a live camera, in order.</summary>
    public IReadOnlyList<IndexedFile> Series(string series) => Use(database => database
        .Rows("SELECT key FROM files WHERE series = $0", series).Select(row => database.File(row.GetInt64(0)))
        .OrderBy(file => file.Offset).ToList());

    public void Dispose() => _database?.Dispose();

    private static List<string> Cameras(IndexDatabase database) =>
        [.. database.Rows("SELECT DISTINCT camera FROM files ORDER BY camera").Select(row => row.GetString(0))];

    // detect gives all its clips one camera, though the footage may be filed under several.
    private static bool IsNamedIn(string clip, string name) =>
        $"/{clip}".Split($"/{name}", StringSplitOptions.None).Skip(1)
            .Any(rest => rest is [] || !char.IsLetterOrDigit(rest[0]));

    private List<FoundTrack> InOrder(IndexDatabase database, List<CameraSearch> searches, int wanted)
    {
        var best = new List<FoundTrack>();
        foreach (var search in searches)
        {
            // Once the list is full, a camera is read only as far as its tracks could still get on it.
            var (way, last) = (search.Query.NewestFirst ? -1 : 1, best.Count == wanted ? best[^1] : null);
            var (sql, values) = search.Candidates();
            var tracks = database.Rows($"SELECT {IndexDatabase.TrackColumns} {sql}", values).Select(database.ReadTrack)
                .TakeWhile(track => last is null || Place(track, way).CompareTo(Place(last, way)) < 0);
            best.AddRange(Matches(tracks, _ => search).Take(wanted));
            best = [.. best.OrderBy(track => Place(track, way)).Take(wanted)];
        }

        return best;

        static (long, long, double) Place(FoundTrack track, int way) =>
            (way * (track.StartTime?.Ticks ?? 0), way * track.File.Key, way * track.Start);
    }

    private IEnumerable<FoundTrack> Alike(IndexDatabase database, List<CameraSearch> searches, long example)
    {
        var candidates = searches.ConvertAll(search => search.Candidates());
        var isNarrowed = searches.Count < Cameras(database).Count
            || searches.Exists(search => search.Files is not null) || candidates.Exists(each => each.Values.Length > 1);
        HashSet<long>? among = isNarrowed
            ? [.. candidates.SelectMany(
                each => database.Rows($"SELECT key {each.Sql}", each.Values), (_, row) => row.GetInt64(0))]
            : null;
        return Matches(
            Likeness.Ranked(database, example, among)
                .Select(each => database.Track(each.Key)! with { Likeness = each.Likeness }),
            track => searches.Find(search => search.Camera == track.Camera)!);
    }

    private IEnumerable<FoundTrack> Matches(IEnumerable<FoundTrack> tracks, Func<FoundTrack, CameraSearch> searchOf)
    {
        foreach (var track in tracks)
        {
            _cancel.ThrowIfCancellationRequested();
            if (searchOf(track).Match(track) is { } found)
            {
                yield return found;
            }
        }
    }

    private List<CameraSearch> Searches(IndexDatabase database, TrackQuery query)
    {
        var (list, all) = (CameraList.In(_root), Cameras(database).Union(CameraList.In(_root).Cameras.Keys).ToList());
        var named = all.FindAll(
            camera => query.Camera is null || camera.Equals(query.Camera, StringComparison.OrdinalIgnoreCase));
        var files = query.Camera is null || named.Count > 0 ? null : database.Rows("SELECT key, name FROM files")
            .Where(row => IsNamedIn(row.GetString(1).ToUpperInvariant(), query.Camera.ToUpperInvariant()))
            .Select(row => row.GetInt64(0)).ToList();
        if (files is [])
        {
            throw new InvalidDataException(
                $"{_root}: has no camera called '{query.Camera}'. It has {Table.List(all)}.");
        }

        var searches = (files is null ? named : all).ConvertAll(camera =>
        {
            var rules = query.Rules ?? list.RulesOf(camera);
            var zone = query.TimeZone ?? rules.TimeZone ?? list.Cameras.GetValueOrDefault(camera)?.TimeZone;
            return new CameraSearch(camera, query, rules, Zones.Find(zone)) { Files = files };
        });
        Keep(searches, "zone", query.Condition.In, rules => rules.Zones.Select(zone => zone.Name));
        Keep(searches, "line", query.Condition.Crosses, rules => rules.Lines.Select(line => line.Name));

        // Someone who asks for a zone that is ignored wants to see what is in it.
        return searches.ConvertAll(
            search => search.Rules.ZoneNamed(query.Condition.In) is { } zone && search.Rules.IsIgnored(zone)
            ? search with { Rules = search.Rules with { Ignore = [] } }
            : search);
    }

    // Keeps the cameras that have a zone or a line of that name.
    private void Keep(
        List<CameraSearch> searches, string kind, string? name, Func<RuleSet, IEnumerable<string>> namesIn)
    {
        var known = searches.SelectMany(search => namesIn(search.Rules)).Distinct().ToList();
        if (name is not null
            && searches.RemoveAll(search => !namesIn(search.Rules).Contains(name, StringComparer.OrdinalIgnoreCase)) > 0
            && searches.Count == 0)
        {
            throw new InvalidDataException($"{_root}: there is no {kind} called '{name}'. "
                + (known.Count > 0 ? $"The {kind}s are {Table.List(known)}."
                    : "Give a file that has it, with --rules."));
        }
    }

    /// <summary>
    /// Runs a piece of work on a steady and current index, which is built again if it proves unusable.
    /// </summary>
    private T Use<T>(Func<IndexDatabase, T> work)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                if (_database is null)
                {
                    new IndexUpdater(_database = new IndexDatabase(_path), _root, _tell).Update(_cancel);
                }

                _database.Run("BEGIN");
                var result = work(_database);
                _database.Run("COMMIT");
                return result;
            }
            catch (Exception error)
            {
                _database?.Dispose();
                _database = null;
                if (error is not SqliteException { SqliteErrorCode: var code })
                {
                    throw;
                }

                if (_path.Length == 0)
                {
                    throw new IOException($"{_root}: its tracks cannot be indexed. {error.Message}", error);
                }

                // Where the folder cannot be written to, the index lasts for this search only.
                var isDamaged = tries == 1 && code is SQLITE_CORRUPT or SQLITE_NOTADB or SQLITE_ERROR;
                _path = isDamaged && TryDelete() ? _path : "";
            }
        }
    }

    private bool TryDelete()
    {
        try
        {
            File.Delete(_path);
            File.Delete($"{_path}-journal");
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
