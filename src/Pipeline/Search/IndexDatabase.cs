using System.Runtime.InteropServices;
using System.Text.Json;
using ChangeDetection.Activity.Tracks;
using Microsoft.Data.Sqlite;

namespace ChangeDetection.Pipeline.Search;

/// <summary>
/// The index's SQLite file: its tables, and their rows as records. It holds nothing that results do not.
/// </summary>
internal sealed class IndexDatabase : IDisposable
{
    /// <summary>The columns that <see cref="ReadTrack"/> takes.</summary>
    public const string TrackColumns = "key, file, ids, path, label, peak, incidents, picture_file, picture_at";

    // An index of any other version is built again.
    private const int FormatVersion = 1;

    // In seconds: another search may be indexing a month of results.
    private const int LongestWait = 3600;

    // A search walks the first index, which has all that can rule a track out without reading its path. Times are in
    // seconds: clock from 1970, or 0 with no clock; start within the file; series_end within the series.
    private const string Schema = """
        CREATE TABLE IF NOT EXISTS files (
            key INTEGER PRIMARY KEY, name TEXT UNIQUE, series TEXT, stamp TEXT, camera TEXT, facts TEXT);
        CREATE TABLE IF NOT EXISTS tracks (
            key INTEGER PRIMARY KEY AUTOINCREMENT, file INTEGER, camera TEXT, clock REAL, is_utc INTEGER, start REAL,
            seconds REAL, label TEXT COLLATE NOCASE, cells INTEGER, series_end REAL, peak REAL, ids BLOB,
            incidents BLOB, picture_file INTEGER, picture_at INTEGER, path BLOB);
        CREATE INDEX IF NOT EXISTS tracks_in_order
            ON tracks (camera, clock, file, start, is_utc, seconds, label, cells);
        CREATE INDEX IF NOT EXISTS tracks_by_file ON tracks (file);
        CREATE INDEX IF NOT EXISTS tracks_by_end ON tracks (series_end);
        CREATE TABLE IF NOT EXISTS looks (key INTEGER PRIMARY KEY, appearance BLOB, pace REAL);
        CREATE TABLE IF NOT EXISTS blamed (key INTEGER, incident INTEGER, PRIMARY KEY (key, incident)) WITHOUT ROWID;
        CREATE INDEX IF NOT EXISTS files_by_camera ON files (camera);
        """;

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _commands = [];
    private readonly Dictionary<long, IndexedFile> _files = [];

    /// <param name="path">Its file; empty for a temporary one.</param>
    public IndexDatabase(string path)
    {
        var settings =
            new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = LongestWait };
        _connection = new SqliteConnection(settings.ToString());
        try
        {
            _connection.Open();
            Run("PRAGMA cache_size = -65536");
            var version = (long)Command("PRAGMA user_version").ExecuteScalar()!;
            if (version == 0)
            {
                Run("PRAGMA page_size = 16384");
                Run($"BEGIN IMMEDIATE; {Schema} PRAGMA user_version = {FormatVersion}; COMMIT");
            }
            else if (version != FormatVersion)
            {
                throw new SqliteException("It is of another version.", SQLitePCL.raw.SQLITE_NOTADB);
            }
        }
        catch (SqliteException)
        {
            Dispose();
            throw;
        }
    }

    public static byte[] Pack<T>(IEnumerable<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes<T>([.. values]).ToArray();

    /// <summary>Single precision holds a path's times to a millisecond, as they count from its start.</summary>
    public static byte[] PackPath(IReadOnlyList<PathPoint> path) =>
    [
        .. Pack([path[0].Time]),
        .. Pack(
            path.SelectMany(point => new[] { point.Time - path[0].Time, point.X, point.Y, point.Width, point.Height })
            .Select(number => (float)number)),
    ];

    /// <summary>A column's bytes, without a copy. They are valid until the reader moves on.</summary>
    public static ReadOnlySpan<byte> Bytes(SqliteDataReader row, int column) =>
        SQLitePCL.raw.sqlite3_column_blob(row.Handle, column);

    /// <summary>A statement whose parameters are $0, $1 and so on. It is prepared once.</summary>
    public SqliteCommand Command(string sql, params object?[] values)
    {
        if (!_commands.TryGetValue(sql, out var command))
        {
            _commands[sql] = command = new SqliteCommand(sql, _connection);
            command.Parameters.AddRange(values.Select((_, i) => new SqliteParameter($"${i}", null)));
        }

        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        }

        return command;
    }

    public void Run(string sql, params object?[] values) => Command(sql, values).ExecuteNonQuery();

    /// <summary>The same reader at each row in turn.</summary>
    public IEnumerable<SqliteDataReader> Rows(string sql, params object?[] values)
    {
        using var reader = Command(sql, values).ExecuteReader();
        while (reader.Read())
        {
            yield return reader;
        }
    }

    public IndexedFile File(long key)
    {
        if (!_files.TryGetValue(key, out var file))
        {
            var facts = (string)Command("SELECT facts FROM files WHERE key = $0", key).ExecuteScalar()!;
            _files[key] = file = JsonSerializer.Deserialize<IndexedFile>(facts)! with { Key = key };
        }

        return file;
    }

    /// <summary>Adds a file or replaces what is known of it, and returns it with its key.</summary>
    public IndexedFile Save(IndexedFile file)
    {
        const string Upsert = """
            INSERT INTO files (name, series, stamp, camera, facts) VALUES ($0, $1, $2, $3, $4)
            ON CONFLICT (name) DO UPDATE SET stamp = $2, facts = $4 RETURNING key
            """;
        var facts = JsonSerializer.Serialize(file);
        var key = (long)Command(Upsert, file.Name, file.Series, file.Stamp, file.Camera, facts).ExecuteScalar()!;
        return _files[key] = file with { Key = key };
    }

    public FoundTrack? Track(long key) =>
        Rows($"SELECT {TrackColumns} FROM tracks WHERE key = $0", key).Select(ReadTrack).FirstOrDefault();

    public byte[]? Appearance(long key) =>
        (byte[]?)Command("SELECT appearance FROM looks WHERE key = $0", key).ExecuteScalar();

    public FoundTrack ReadTrack(SqliteDataReader row) => new()
    {
        Key = row.GetInt64(0),
        File = File(row.GetInt64(1)),
        Ids = MemoryMarshal.Cast<byte, int>(Bytes(row, 2)).ToArray(),
        Path = UnpackPath(Bytes(row, 3)),
        Label = row.IsDBNull(4) ? null : row.GetString(4),
        PeakScore = row.GetDouble(5),
        Incidents = MemoryMarshal.Cast<byte, long>(Bytes(row, 6)).ToArray(),
        ThumbnailAt = row.IsDBNull(7) ? null : (row.GetInt64(7), row.GetInt64(8)),
    };

    public void Dispose()
    {
        _commands.Values.ToList().ForEach(command => command.Dispose());
        _connection.Dispose();
    }

    private static PathPoint[] UnpackPath(ReadOnlySpan<byte> bytes)
    {
        var start = MemoryMarshal.Read<double>(bytes);
        var numbers = MemoryMarshal.Cast<byte, float>(bytes[sizeof(double)..]);
        var path = new PathPoint[numbers.Length / 5];
        for (var i = 0; i < path.Length; i++, numbers = numbers[5..])
        {
            path[i] = new PathPoint(Math.Round(start + numbers[0], 3), numbers[1], numbers[2], numbers[3], numbers[4]);
        }

        return path;
    }
}
