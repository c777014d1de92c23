using System.Globalization;
using System.Text.Json;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Results;
using ChangeDetection.Live.Messages;

namespace ChangeDetection.Live.Incidents;

/// <summary>The incidents in an output folder: their numbers, their files and the space that they take.</summary>
internal sealed class IncidentStore : IDisposable
{
    public const string Snapshot = "snapshot.jpg";
    public const string Clip = "clip.mp4";
    public const string UnfinishedClip = ".clip.part";
    private const string Record = "incident.json";
    private const string Progress = ".progress.json";

    private static readonly string[] OwnFiles = [Snapshot, Clip, UnfinishedClip, ScoresFile.Name, Progress, Record];

    private readonly Lock _lock = new();
    private readonly SortedDictionary<long, long> _closedBytes = [];
    private readonly List<Message> _interrupted = [];
    private readonly string _output;
    private readonly double _limit;
    private readonly Action<string> _warn;
    private readonly FileStream _claim;
    private long _last;

    public IncidentStore(string output, double megabytes, Action<string> warn)
    {
        (_output, _limit, _warn) = (output, megabytes * 1e6, warn);
        Directory.CreateDirectory(StateFolder);
        var claim = Path.Combine(StateFolder, "lock");
        try
        {
            _claim = new FileStream(claim, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (File.Exists(claim))
        {
            throw new IOException($"{output}: another watch is using this folder.", error);
        }

        _last = ReadCounter();
        foreach (var folder in Directory.CreateDirectory(Path.Combine(output, "incidents")).GetDirectories())
        {
            if (long.TryParse(folder.Name, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
            {
                Adopt(number);
            }
        }
    }

    /// <summary>Where the watch keeps what is not for users.</summary>
    public string StateFolder => Path.Combine(_output, ".watch");

    /// <summary>The ends of the incidents that an earlier watch left open, as far as it had seen them.</summary>
    public IEnumerable<Message> Interrupted => _interrupted.OrderBy(end => end.Incident);

    /// <summary>Called, from any thread, after an incident has ended.</summary>
    public Action? Changed { get; set; }

    private string Counter => Path.Combine(StateFolder, "counter.json");

    public static string FolderOf(long incident) => $"incidents/{incident:D6}";

    public string PathOf(long incident, string name) => Path.Combine(_output, FolderOf(incident), name);

    /// <summary>Numbers an incident, and saves it before anyone hears of it.</summary>
    public Message Open(Message start, byte[] snapshot)
    {
        long number;
        lock (_lock)
        {
            number = ++_last;
            Try(() => PendingFile.Write(
                Counter, file => JsonSerializer.Serialize(file, new { formatVersion = 1, lastIncident = _last })));
        }

        start = start with { Incident = number, Folder = FolderOf(number) };
        Try(() =>
        {
            start.Write(PathOf(number, Record));
            File.WriteAllBytes(PathOf(number, Snapshot), snapshot);
        });
        return start;
    }

    /// <summary>Notes the end that an open incident would have now, in case the watch is killed.</summary>
    public void Note(Message end)
    {
        try
        {
            end.Write(PathOf(end.Incident!.Value, Progress));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Its start and its end warn of a full disk.
        }
    }

    /// <summary>Records an incident's end, and deletes the oldest incidents that no longer fit.</summary>
    public void Close(Message end) => Try(() =>
    {
        var number = end.Incident!.Value;
        lock (_lock)
        {
            _closedBytes[number] = BytesOf(number);
            for (var total = _closedBytes.Values.Sum(); total > _limit && _closedBytes.Keys.First() != number;)
            {
                var (oldest, bytes) = _closedBytes.First();
                _closedBytes.Remove(oldest);
                total -= bytes;
                Try(() => Delete(oldest));
            }

            end.Write(PathOf(number, Record));
            File.Delete(PathOf(number, Progress));
        }

        Changed?.Invoke();
    });

    /// <summary>The ends of the latest incidents that are over, the oldest first.</summary>
    public List<Message> Latest(int count)
    {
        long[] numbers;
        lock (_lock)
        {
            numbers = [.. _closedBytes.Keys.TakeLast(count)];
        }

        return [.. numbers.Select(number => Message.Read(PathOf(number, Record))).OfType<Message>()];
    }

    /// <summary>Null if it was never saved, has been deleted or cannot be read.</summary>
    public byte[]? SnapshotOf(Message message)
    {
        byte[]? picture = null;
        if (message.Incident is { } number && File.Exists(PathOf(number, Snapshot)))
        {
            Try(() => picture = File.ReadAllBytes(PathOf(number, Snapshot)));
        }

        return picture is { Length: > 0 } ? picture : null;
    }

    public void Dispose() => _claim.Dispose();

    private void Adopt(long number)
    {
        _last = Math.Max(_last, number);
        if (Message.Read(PathOf(number, Record)) is not { } record || record.Incident != number)
        {
            return;
        }

        if (record.Type == "start")
        {
            Try(() => Film.Salvage(PathOf(number, UnfinishedClip), PathOf(number, Clip)));
            var seen = Message.Read(PathOf(number, Progress)) ?? record with { Duration = 0 };
            _interrupted.Add(seen with { Type = "end", OpenIncidents = 0, Interrupted = true });
        }
        else
        {
            _closedBytes[number] = BytesOf(number);
        }
    }

    private long ReadCounter()
    {
        try
        {
            return File.Exists(Counter)
                ? JsonSerializer.Deserialize<Dictionary<string, long>>(File.ReadAllBytes(Counter))?["lastIncident"] ?? 0
                : 0;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException)
        {
            _warn($"{Counter}: is damaged, so numbers go on from the highest incident that is saved");
            return 0;
        }
    }

    private long BytesOf(long number) =>
        OwnFiles.Select(name => new FileInfo(PathOf(number, name))).Sum(file => file.Exists ? file.Length : 0);

    private void Delete(long number)
    {
        var folder = PathOf(number, "");
        if (Directory.Exists(folder))
        {
            Array.ForEach(OwnFiles, name => File.Delete(PathOf(number, name)));
            if (!Directory.EnumerateFileSystemEntries(folder).Any())
            {
                Directory.Delete(folder);
            }
        }
    }

    // A full disk must not silence the alarm.
    private void Try(Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _warn(error.Message);
        }
    }
}
