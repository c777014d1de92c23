using System.Text.RegularExpressions;
using ChangeDetection.Pipeline.Recordings;

namespace ChangeDetection.Live.Sources;

/// <summary>
/// Frigate's recordings, which are YYYY-MM-DD/HH/CAMERA/MM.SS.mp4 in UTC. An archive has millions, so only the latest
/// hours are listed.
/// </summary>
internal sealed partial class FrigateFolder
{
    private readonly string _root;
    private readonly SortedSet<string> _cameras = new(StringComparer.Ordinal);
    private string _firstHour = "";

    private FrigateFolder(string root)
    {
        _root = root;
        _cameras.UnionWith(Hours().SelectMany(CamerasIn));
    }

    /// <summary>All that have been seen. One that saves only motion may have nothing in the latest hours.</summary>
    public IReadOnlyCollection<string> Cameras
    {
        get
        {
            _cameras.UnionWith(LatestHours().SelectMany(CamerasIn));
            return _cameras;
        }
    }

    /// <summary>Null unless the folder, or its recordings/, is laid out so.</summary>
    public static FrigateFolder? At(string folder) => ((string[])[folder, Path.Combine(folder, "recordings")])
        .Where(root => HoursIn(root).Take(2).SelectMany(Folders).Any(camera => SegmentsIn(camera).Any()))
        .Select(root => new FrigateFolder(root))
        .FirstOrDefault();

    /// <summary>The oldest first.</summary>
    public List<Segment> Latest(string camera) =>
        [.. LatestHours().SelectMany(hour => SegmentsIn(Path.Combine(hour, camera))).OrderBy(each => each.Start)];

    private static IEnumerable<string> CamerasIn(string hour) => Folders(hour).Select(path => Path.GetFileName(path));

    private static IEnumerable<Segment> SegmentsIn(string folder) =>
        Entries(folder, Directory.GetFiles).Where(path => SegmentName().IsMatch(Path.GetFileName(path)))
            .Select(path => new Segment(
                new FileInfo(path),
                NamedTime.Of(folder.Replace('\\', '/'), Path.GetFileNameWithoutExtension(path))?.Time))
            .Where(segment => segment is { File.Exists: true, Start.Kind: DateTimeKind.Utc });

    // The latest first.
    private static IEnumerable<string> HoursIn(string root) =>
        Folders(root).Where(day => DayName().IsMatch(Path.GetFileName(day))).SelectMany(Folders);

    private static IEnumerable<string> Folders(string folder) =>
        Entries(folder, Directory.GetDirectories).OrderDescending(StringComparer.Ordinal);

    // Frigate removes folders as they empty.
    private static string[] Entries(string folder, Func<string, string[]> list)
    {
        try
        {
            return list(folder);
        }
        catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    [GeneratedRegex(@"^20\d\d-\d\d-\d\d$")]
    private static partial Regex DayName();

    [GeneratedRegex(@"^\d\d\.\d\d\.mp4$")]
    private static partial Regex SegmentName();

    private IEnumerable<string> Hours() => HoursIn(_root);

    // An hour that has been left behind does not come back when a later one is deleted.
    private List<string> LatestHours()
    {
        var hours = Hours().Take(2).Where(hour => string.CompareOrdinal(hour, _firstHour) >= 0).ToList();
        _firstHour = hours is [_, var earlier] ? earlier : _firstHour;
        return hours;
    }
}
