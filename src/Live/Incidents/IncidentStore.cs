using System.Globalization;
using System.Text.Json;
using ChangeDetection.Formats.Files;
using ChangeDetection.Live.Messages;

namespace ChangeDetection.Live.Incidents;

/// <summary>The incidents in an output folder: their numbers, their files and the space that they take.</summary>
internal sealed class IncidentStore : IDisposable
{
    public const string FolderName = "incidents";
    public const string Snapshot = "snapshot.jpg";
    public const string Thumbnail = "thumbnail.jpg";
    public const string Clip = "clip.mp4";
    public const string UnfinishedClip = ".clip.part";
    public const string OriginalStem = "original";
    public const string Record = "incident.json";
    public const string Progress = ".progress.json";

    private readonly Lock _lock = new();
    private readonly Retention _retention;
    private readonly List<Message> _interrupted = [];
    private readonly string _output;
    private readonly double _limit;
    private readonly Action<string> _warn;
    private readonly FileStream _claim;
    private long _last;

    public IncidentStore(string output, double megabytes, Action<string> warn)
    {
        (_output, _limit, _warn) = (output, megabytes * 1e6, warn);
        _retention = new Retention(number => PathOf(number, ""), _limit, warn);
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
        foreach (var folder in Directory.CreateDirectory(Path.Combine(output, FolderName)).GetDirectories())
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

    public static string FolderOf(long incident) => $"{FolderName}/{incident:D6}";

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

    public void SaveThumbnail(long number, byte[] picture) =>
        Try(() => File.WriteAllBytes(PathOf(number, Thumbnail), picture));

    /// <summary>Whether an open incident has grown so large that it would crowd out most of the others.</summary>
    public bool IsTooLarge(long number) => _retention.BytesOf(number) > _limit / 2;

    /// <summary>Deletes the incidents that ended before a time.</summary>
    public void Expire(DateTime before)
    {
        lock (_lock)
        {
            if (!_retention.Expire(before))
            {
                return;
            }
        }

        Changed?.Invoke();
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
            _retention.Add(number, end.Time);
            _retention.MakeRoom(number);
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
            numbers = [.. _retention.Numbers.TakeLast(count)];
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
            _retention.Add(number, record.Time);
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
