using System.Diagnostics;
using System.Globalization;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Messages;

namespace ChangeDetection.Server.Library;

/// <summary>Follows the incidents that a watch saves, ends and deletes. One that has ended is read only once.</summary>
internal sealed class WatchedIncidents(string root, Func<string, TimeZoneInfo> zoneOf)
{
    // Listing a large folder may take no more than this share of the time.
    private const double ListingShare = 0.005;

    private readonly string _folder = Path.Combine(root, IncidentStore.FolderName);
    private readonly Dictionary<long, WatchedIncident?> _known = [];
    private readonly HashSet<long> _unsettled = [];
    private readonly SortedSet<long> _unread = [];
    private (DateTime Written, long At, TimeSpan Took) _listed;
    private long _last;

    /// <summary>Whether there are older incidents that have not been read yet.</summary>
    public bool IsBehind => _unread.Count > 0;

    /// <summary>What has changed since the last call. Of many new incidents, it reads the newest first.</summary>
    public Changes Look(int most)
    {
        var changes = new Changes([], []);
        List(changes);
        while (Directory.Exists(Path.Combine(root, IncidentStore.FolderOf(_last + 1))))
        {
            _unread.Add(++_last);
        }

        foreach (var number in _unsettled.Concat(_unread.Reverse().Take(most)).ToList())
        {
            _unread.Remove(number);
            Read(number, changes);
        }

        return changes;
    }

    private void List(Changes changes)
    {
        var written = Directory.GetLastWriteTimeUtc(_folder);
        if (written == _listed.Written || Stopwatch.GetElapsedTime(_listed.At) * ListingShare < _listed.Took)
        {
            return;
        }

        var began = Stopwatch.GetTimestamp();
        var present = (Directory.Exists(_folder) ? Directory.EnumerateDirectories(_folder) : [])
            .Select(path => long.TryParse(
                Path.GetFileName(path.AsSpan()), NumberStyles.None, CultureInfo.InvariantCulture, out var n) ? n : -1)
            .Where(number => number >= 0).ToHashSet();
        foreach (var gone in _known.Keys.Where(number => !present.Contains(number)).ToList())
        {
            _unsettled.Remove(gone);
            if (_known.Remove(gone, out var incident) && incident is not null)
            {
                changes.Removed.Add(incident);
            }
        }

        _unread.UnionWith(present.Where(number => !_known.ContainsKey(number)));
        _last = present.Append(_last).Max();
        _listed = (written, began, Stopwatch.GetElapsedTime(began));
    }

    private void Read(long number, Changes changes)
    {
        var folder = Path.Combine(root, IncidentStore.FolderOf(number));
        var message = Message.Read(Path.Combine(folder, IncidentStore.Record));
        var incident = message?.Incident == number && message.Duration is null or (>= 0 and < 1e9)
            && message.Time.Year > 1900
            ? WatchedIncident.Of(root, message, zoneOf(message.Camera))
            : null;

        // A new folder has no record for a moment. One that has none for longer holds only a user's files.
        var isComing =
            incident is null && DateTime.UtcNow - Directory.GetLastWriteTimeUtc(folder) < TimeSpan.FromMinutes(1);
        _ = isComing || incident is { IsOpen: true } ? _unsettled.Add(number) : _unsettled.Remove(number);
        if (!_known.TryGetValue(number, out var earlier) || earlier?.IsOpen != incident?.IsOpen)
        {
            _known[number] = incident;
            changes.Removed.AddRange(earlier is null ? [] : [earlier]);
            changes.Added.AddRange(incident is null ? [] : [incident]);
        }
    }
}

/// <summary>An incident that has changed is in both lists.</summary>
internal sealed record Changes(List<ServedIncident> Added, List<ServedIncident> Removed);
