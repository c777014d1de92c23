using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace ChangeDetection.Server.Reviews;

/// <summary>What a user has said of an incident.</summary>
/// <param name="IsReviewed">Whether they have looked at it.</param>
/// <param name="IsKept">Whether it is never to be deleted.</param>
/// <param name="Mark">"normal", "abnormal" or null.</param>
internal sealed record Verdict(bool IsReviewed = false, bool IsKept = false, string? Mark = null)
{
    public static Verdict None { get; } = new();

    /// <summary>What its marks have done to a model.</summary>
    public Teaching? Teaching { get; init; }
}

/// <summary>A mark's effect on a camera's model.</summary>
/// <param name="Camera">The camera.</param>
/// <param name="Change">What the mark does.</param>
/// <param name="Replaced">What an earlier mark did. It is null once the model has been written.</param>
internal sealed record Teaching(string Camera, BookChange Change, BookChange? Replaced = null)
{
    /// <summary>What was marked, in words. The incident may have gone, as a normal one does in the next run.</summary>
    public string Subject { get; init; } = "";
}

/// <summary>
/// Keeps users' verdicts in reviews.sqlite, by incidents' ids. A change is on disk when the call returns. The file is
/// made at the first change, so a folder that cannot be written can still be read.
/// </summary>
internal sealed class ReviewStore : IDisposable
{
    public const string Name = "reviews.sqlite";

    private const int FormatVersion = 1;

    private readonly Lock _lock = new();
    private readonly string _path;
    private ConcurrentDictionary<string, Verdict> _verdicts = [];
    private SqliteConnection? _database;
    private long _dataVersion = -1;

    /// <exception cref="InvalidDataException">The file is damaged, or of a newer release.</exception>
    public ReviewStore(string root)
    {
        _path = Path.Combine(root, Name);
        Refresh();
    }

    /// <summary>It rises with each change.</summary>
    public long Version { get; private set; }

    public IEnumerable<KeyValuePair<string, Verdict>> All => _verdicts;

    public Verdict this[string id] => _verdicts.GetValueOrDefault(id, Verdict.None);

    /// <summary>Takes up what another server of the same folder has changed.</summary>
    public void Refresh()
    {
        if (File.Exists(_path))
        {
            Use(Load);
        }
    }

    /// <summary>Changes verdicts, all or none. The function is given each as it is on disk, and may throw.</summary>
    public void Change(IEnumerable<string> ids, Func<Verdict, Verdict> change) => Use(() =>
    {
        using var transaction = _database!.BeginTransaction(deferred: false);
        Load();
        Run($"""
            CREATE TABLE IF NOT EXISTS verdicts (
                incident TEXT PRIMARY KEY, reviewed INTEGER NOT NULL, kept INTEGER NOT NULL, mark TEXT, teaching TEXT);
            PRAGMA user_version = {FormatVersion}
            """);
        var changed = ids.Select(id => (Id: id, Verdict: change(this[id]))).ToList();
        using var save = _database.CreateCommand();
        save.CommandText = "REPLACE INTO verdicts VALUES ($id, $reviewed, $kept, $mark, $teaching)";
        foreach (var (id, verdict) in changed)
        {
            save.Parameters.Clear();
            save.Parameters.AddWithValue("$id", id);
            save.Parameters.AddWithValue("$reviewed", verdict.IsReviewed);
            save.Parameters.AddWithValue("$kept", verdict.IsKept);
            save.Parameters.AddWithValue("$mark", (object?)verdict.Mark ?? DBNull.Value);
            save.Parameters.AddWithValue(
                "$teaching",
                verdict.Teaching is null
                    ? DBNull.Value
                    : JsonSerializer.Serialize(verdict.Teaching, JsonSerializerOptions.Web));
            save.ExecuteNonQuery();
        }

        transaction.Commit();
        changed.ForEach(each => _verdicts[each.Id] = each.Verdict);
        Version++;
    });

    public void Dispose() => _database?.Dispose();

    private void Use(Action action)
    {
        lock (_lock)
        {
            try
            {
                _database ??= new(new SqliteConnectionStringBuilder { DataSource = _path, Pooling = false }.ToString());
                _database.Open();
                action();
            }
            catch (Exception error) when (error is SqliteException or JsonException)
            {
                throw new InvalidDataException(
                    $"{_path}: cannot be used, and is left as it is. {error.Message}", error);
            }
        }
    }

    private void Load()
    {
        var dataVersion = (long)Run("PRAGMA data_version")!;
        if (dataVersion == _dataVersion)
        {
            return;
        }

        var (format, verdicts) = ((long)Run("PRAGMA user_version")!, new ConcurrentDictionary<string, Verdict>());
        if (format > FormatVersion)
        {
            throw new InvalidDataException($"{_path}: was written by a newer shapewatch (format {format}).");
        }

        using var query = _database!.CreateCommand();
        query.CommandText = "SELECT incident, reviewed, kept, mark, teaching FROM verdicts";
        using var rows = format == 0 ? null : query.ExecuteReader();
        while (rows?.Read() == true)
        {
            verdicts[rows.GetString(0)] = new(rows.GetBoolean(1), rows.GetBoolean(2), rows[3] as string)
            {
                Teaching = rows[4] is string text
                    ? JsonSerializer.Deserialize<Teaching>(text, JsonSerializerOptions.Web)
                    : null,
            };
        }

        (_verdicts, _dataVersion) = (verdicts, dataVersion);
        Version++;
    }

    private object? Run(string statement)
    {
        using var command = _database!.CreateCommand();
        command.CommandText = statement;
        return command.ExecuteScalar();
    }
}
