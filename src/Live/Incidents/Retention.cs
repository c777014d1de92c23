using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Results;
using ChangeDetection.Live.Sources;

namespace ChangeDetection.Live.Incidents;

/// <summary>
/// Deletes the incidents that are too old or no longer fit. One that a user keeps is never deleted, and no longer
/// counts towards the limit once that is seen. One thread at a time may use it.
/// </summary>
/// <param name="folderOf">An incident's folder, by its number.</param>
/// <param name="limit">In bytes.</param>
/// <param name="warn">Told of what cannot be deleted.</param>
internal sealed class Retention(Func<long, string> folderOf, double limit, Action<string> warn)
{
    private const string KeepFile = "keep.json";

    // The record goes last, so that an incident that is half deleted is still known.
    private static readonly string[] OwnFiles =
    [
        IncidentStore.Snapshot, IncidentStore.Thumbnail, IncidentStore.Clip, IncidentStore.UnfinishedClip,
        .. StreamRecorder.Extensions.Select(extension => IncidentStore.OriginalStem + extension),
        ScoresFile.Name, IncidentDetails.Name, IncidentStore.Progress, IncidentStore.Record,
    ];

    private readonly SortedDictionary<long, (long Bytes, DateTime Ended)> _closed = [];

    /// <summary>Those that are over, the oldest first.</summary>
    public IEnumerable<long> Numbers => _closed.Keys;

    public static bool IsKept(string folder) => File.Exists(Path.Combine(folder, KeepFile));

    /// <summary>Any process may call it, whether a watch is running or not.</summary>
    public static void Keep(string folder, bool isKept)
    {
        if (isKept)
        {
            PendingFile.Write(Path.Combine(folder, KeepFile), file => file.Write("""{"formatVersion":1}"""u8));
        }
        else
        {
            File.Delete(Path.Combine(folder, KeepFile));
        }
    }

    public void Add(long number, DateTime ended) => _closed[number] = (BytesOf(number), ended);

    public long BytesOf(long number) => new DirectoryInfo(folderOf(number)) is { Exists: true } folder
        ? folder.EnumerateFiles().Where(file => OwnFiles.Contains(file.Name)).Sum(file => file.Exists ? file.Length : 0)
        : 0;

    /// <summary>Deletes the oldest until the rest fit, but nothing from a given incident on.</summary>
    public void MakeRoom(long spared)
    {
        var excess = _closed.Values.Sum(each => each.Bytes) - limit;
        var due = new List<long>();
        foreach (var (number, (bytes, _)) in _closed.TakeWhile(each => excess > 0 && each.Key != spared))
        {
            excess -= bytes;
            due.Add(number);
        }

        due.ForEach(DeleteUnlessKept);
    }

    /// <summary>Returns whether any was deleted.</summary>
    public bool Expire(DateTime before)
    {
        var count = _closed.Count;
        _closed.Where(each => each.Value.Ended < before).ToList().ForEach(each => DeleteUnlessKept(each.Key));
        return _closed.Count < count;
    }

    private void DeleteUnlessKept(long number)
    {
        var folder = folderOf(number);
        if (IsKept(folder))
        {
            return;
        }

        _closed.Remove(number);
        try
        {
            if (Directory.Exists(folder))
            {
                Array.ForEach(OwnFiles, name => File.Delete(Path.Combine(folder, name)));
                if (!Directory.EnumerateFileSystemEntries(folder).Any())
                {
                    Directory.Delete(folder);
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            warn(error.Message);
        }
    }
}
