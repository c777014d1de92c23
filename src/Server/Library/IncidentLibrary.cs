using System.Collections.Concurrent;
using System.Globalization;
using ChangeDetection.Formats.Results;
using ChangeDetection.Live.Incidents;

namespace ChangeDetection.Server.Library;

/// <summary>
/// All the incidents of a folder, in memory and in order. Any thread may read it while one calls <see cref="Refresh"/>.
/// </summary>
internal sealed class IncidentLibrary
{
    private readonly ConcurrentDictionary<string, ServedIncident> _byId = [];
    private readonly WatchedIncidents _watched;
    private readonly FiledIncidents _filed;
    private readonly Lock _refreshing = new();

    /// <exception cref="IOException">The folder is not there, or its results are in a folder below it.</exception>
    public IncidentLibrary(string folder, CameraDefaults defaults)
    {
        Root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        Check(folder);
        Cameras = new CameraRoster(Root, defaults);
        (_watched, _filed) = (new WatchedIncidents(Root, Cameras.ZoneOf), new FiledIncidents(Root, Cameras));
    }

    public static Comparer<ServedIncident> ByTime { get; } = Comparer<ServedIncident>.Create(
        (a, b) => a.Order != b.Order ? b.Order.CompareTo(a.Order) : string.CompareOrdinal(b.Id, a.Id));

    public static Comparer<ServedIncident> ByScore { get; } = Comparer<ServedIncident>.Create(
        (a, b) => a.PeakScore != b.PeakScore ? b.PeakScore.CompareTo(a.PeakScore) : ByTime.Compare(a, b));

    public string Root { get; }

    public CameraRoster Cameras { get; }

    public Shelf Now { get; private set; } = new(0, [], [], IsComplete: false);

    /// <summary>Takes up what has changed on disk.</summary>
    /// <param name="most">How many of a watch's incidents to read in this call.</param>
    public void Refresh(int most = int.MaxValue)
    {
        lock (_refreshing)
        {
            Cameras.Refresh();
            var (filed, watched) = (_filed.Look(), _watched.Look(most));
            List<ServedIncident> added = [.. filed.Added, .. watched.Added];
            HashSet<ServedIncident> removed = [.. filed.Removed, .. watched.Removed];
            if (added.Count + removed.Count == 0 && Now.IsComplete != _watched.IsBehind)
            {
                return;
            }

            foreach (var incident in added)
            {
                incident.Arrive(WithId(incident.Id)?.Arrival ?? Now.Version + 1);
                _byId[incident.Id] = incident;
            }

            removed.ToList().ForEach(gone => _byId.TryRemove(KeyValuePair.Create(gone.Id, gone)));
            Now = new Shelf(
                Now.Version + 1,
                Merge(Now.Newest, added, removed, ByTime),
                Merge(Now.Strongest, added, removed, ByScore),
                !_watched.IsBehind);
        }
    }

    public ServedIncident? WithId(string id) => _byId.GetValueOrDefault(id);

    /// <summary>By its id or its number. One that a watch has only just announced is found too.</summary>
    public ServedIncident Find(string name)
    {
        if (Look() is { } known)
        {
            return known;
        }

        Refresh();
        return Look() ?? throw RefusalException.Missing($"{Root}: has no incident {name}. It may have been deleted.");

        ServedIncident? Look() => WithId(name)
            ?? (long.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
                ? Array.Find(Now.Newest, incident => incident.Number == number)
                : null);
    }

    private static bool HasResults(string folder) =>
        File.Exists(Path.Combine(folder, EventList.Name)) || File.Exists(Path.Combine(folder, IncidentLedger.Name))
        || Directory.Exists(Path.Combine(folder, IncidentStore.FolderName));

    private static void Check(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new DirectoryNotFoundException($"{folder}: no such folder of results.");
        }

        if (ResultsMarker.IsIn(folder))
        {
            throw new IOException($"{folder}: holds one clip's results. Give the output folder that it is in.");
        }

        if (!HasResults(folder) && Directory.GetDirectories(folder).Order().FirstOrDefault(HasResults) is { } below)
        {
            throw new IOException($"{folder}: holds no results itself. Did you mean {below}?");
        }
    }

    // A new incident comes every few seconds, and sorting them all again would take far longer.
    private static ServedIncident[] Merge(
        ServedIncident[] sorted, List<ServedIncident> added, HashSet<ServedIncident> removed,
        Comparer<ServedIncident> order)
    {
        var kept = removed.Count == 0 ? sorted : Array.FindAll(sorted, incident => !removed.Contains(incident));
        var (merged, taken) = (new List<ServedIncident>(kept.Length + added.Count), 0);
        foreach (var incident in added.Order(order))
        {
            var place = ~Array.BinarySearch(kept, taken, kept.Length - taken, incident, order);
            merged.AddRange(kept.AsSpan(taken..place));
            merged.Add(incident);
            taken = place;
        }

        return [.. merged, .. kept.AsSpan(taken)];
    }

    /// <summary>The library at one moment.</summary>
    /// <param name="Version">It rises with each change.</param>
    /// <param name="Newest">In the order of <see cref="ByTime"/>.</param>
    /// <param name="Strongest">In that of <see cref="ByScore"/>.</param>
    /// <param name="IsComplete">False while older incidents are still being read.</param>
    public sealed record Shelf(long Version, ServedIncident[] Newest, ServedIncident[] Strongest, bool IsComplete)
    {
        public string[] Cameras => field ??= NamesOf(incident => incident.Camera);

        public string[] Kinds => field ??= NamesOf(incident => incident.Kind);

        public string[] Labels => field ??= NamesOf(incident => incident.Label);

        public string[] Rules => field ??= NamesOf(incident => incident.Rule);

        private string[] NamesOf(Func<ServedIncident, string?> name) =>
            [.. Newest.Select(name).ToHashSet().OfType<string>().Where(each => each.Length > 0)
                .Order(StringComparer.Ordinal)];
    }
}
