using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Pipeline.Batches;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Search;

/// <summary>Lists the files of an output folder that hold tracks, without opening them.</summary>
internal static class ResultFiles
{
    public const string IncidentsFolder = "incidents";
    public const string IncidentRecord = "incident.json";

    /// <summary>Those of each series are in order.</summary>
    public static List<IndexedFile> In(string root) => [.. OfClips(root), .. OfCameras(root), .. OfIncidents(root)];

    /// <summary>Whether detect, scan or watch has written to a folder.</summary>
    public static bool AreIn(string root) => File.Exists(Path.Combine(root, CameraList.Name))
        || Directory.Exists(Path.Combine(root, IncidentsFolder))
        || In(root).Count > 0;

    private static IEnumerable<IndexedFile> OfClips(string root)
    {
        var cameras = CameraList.In(root);
        var places = Catalogue.In(root).Recordings
            .SelectMany(clips => clips.Select(clip => (clip.Key, Place: (clips.First().Key, Offset: clip.Value))))
            .DistinctBy(each => each.Key).ToDictionary(each => each.Key, each => each.Place);
        var files =
            from folder in EarlierResults.FoldersIn(root).Concat(ResultsMarker.IsIn(root) ? [root] : [])
            let events = new FileInfo(Path.Combine(folder, EventsFile.Name))
            where events.Exists
            let clip = EarlierResults.NameOf(folder, root)
            let tracks = new FileInfo(Path.Combine(folder, TracksFile.Name))
            let place = places.GetValueOrDefault(clip, (clip, 0))
            select new IndexedFile(
                $"{clip}/{(tracks.Exists ? tracks : events).Name}",
                tracks.Exists ? TrackSource.Clip : TrackSource.EarlierClip,
                place.Key,
                Invariant($"{StampOf(tracks)} {StampOf(events)} {place.Offset} {cameras.CameraOf(clip)}"))
            {
                Camera = cameras.CameraOf(clip),
                Clip = clip,
                Offset = place.Offset,
            };
        return files.GroupBy(file => file.Series).SelectMany(series => series.OrderBy(file => file.Offset));
    }

    private static IEnumerable<IndexedFile> OfCameras(string root) =>
        from camera in Folders(root, TracksFile.LiveFolder)
        where !ResultsMarker.IsIn(camera.FullName)
        let series = $"{TracksFile.LiveFolder}/{camera.Name}/"
        from file in camera.GetFiles($"*Z{TracksFile.Extension}").OrderBy(file => file.Name, StringComparer.Ordinal)
        select new IndexedFile(series + file.Name, TrackSource.Live, series, StampOf(file)) { Camera = camera.Name };

    // There may be very many, so each is looked at only once.
    private static IEnumerable<IndexedFile> OfIncidents(string root) =>
        from folder in Folders(root, IncidentsFolder)
        where folder.Name.All(char.IsAsciiDigit)
        let name = $"{IncidentsFolder}/{folder.Name}/{IncidentRecord}"
        select new IndexedFile(name, TrackSource.EarlierLive, name, "");

    private static DirectoryInfo[] Folders(string root, string name) =>
        new DirectoryInfo(Path.Combine(root, name)) is { Exists: true } folder ? folder.GetDirectories() : [];

    private static string StampOf(FileInfo file) =>
        file.Exists ? Invariant($"{file.Length}:{file.LastWriteTimeUtc.Ticks}") : "";
}
