using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Media.Video;
using NaturalSort.Extension;

namespace ChangeDetection.Pipeline.Inputs;

/// <summary>Turns the paths that a user gives into clips.</summary>
internal static class InputFinder
{
    private static readonly string[] VideoExtensions =
    [
        ".mp4", ".m4v", ".mov", ".mkv", ".webm", ".avi", ".ts", ".mts", ".m2ts", ".mpg", ".mpeg", ".vob", ".flv",
        ".wmv", ".asf", ".ogv", ".3gp", ".dav", ".mxf", ".y4m", ".h264", ".264", ".h265", ".265", ".hevc", ".mjpeg",
        ".mjpg", ".m4s", ".cmfv",
    ];

    /// <summary>
    /// The clips, in natural order within each folder. A path that holds none is returned as it is, so that opening
    /// it gives the error while the other inputs still run.
    /// </summary>
    public static IReadOnlyList<Input> Find(IEnumerable<string> paths)
    {
        var labels = new Dictionary<string, Input>();
        var found = paths.SelectMany(path => Labelled(path, labels) ?? Expand(path));
        return [.. found.DistinctBy(input => input.FullPath)];
    }

    /// <summary>The clips under a folder, and any subfolder that cannot be read, so that it is reported.</summary>
    public static List<Input> Within(string folder) => Search(folder, "", [folder]);

    // A shell's wildcard names every frame's file of labels. Those of one video are one clip.
    private static Input[]? Labelled(string path, Dictionary<string, Input> known)
    {
        if (!known.ContainsKey(Path.GetFullPath(path)) && YoloLabels.Of(path) is { } labels)
        {
            var whole = InputOf(labels, "");
            labels.Files.ToList().ForEach(file => known[Path.GetFullPath(file.Path)] = whole);
        }

        return known.TryGetValue(Path.GetFullPath(path), out var input) ? [input] : null;
    }

    private static Input InputOf(YoloLabels labels, string prefix) =>
        new(labels.Files[0].Path, prefix + (labels.Name.Length > 0 ? labels.Name : "labels"));

    private static IEnumerable<Input> Expand(string path)
    {
        var found = Directory.Exists(path) ? Within(path) : [];

        // Recorders keep stills in folders beside their recordings.
        if (found.Exists(input => IsVideo(input.Path)))
        {
            found.RemoveAll(input => Directory.Exists(input.Path) && IsReadable(input.Path)
                && !FrameFolder.IsFootageAmongVideos(input.Path, input.Name));
        }

        // Tables beside footage are its labels or notes.
        var hasFootage = found.Exists(input => !input.IsTable && Path.Exists(input.Path) && IsReadable(input.Path));
        return found.Where(input => !(hasFootage && input.IsTable)).DefaultIfEmpty(Input.At(path));
    }

    private static List<Input> Search(string folder, string prefix, List<string> trees)
    {
        var whole = prefix.Length == 0 ? Input.At(folder) : new Input(folder, prefix.TrimEnd('/'));
        if (!IsReadable(folder))
        {
            // Every ext4 disk has one of these, for root alone.
            return whole.FileName == "lost+found" ? [] : [whole];
        }

        var (fragments, labels) = (FragmentSet.In(folder), YoloLabels.In(folder));
        var found = Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions())
            .Except(fragments.SelectMany(set => set.Parts.Append(set.Header)))
            .Except(labels.SelectMany(set => set.Files.Select(file => file.Path).Append(set.NamesPath)))
            .Order(StringComparison.Ordinal.WithNaturalSort())
            .SelectMany(entry => SearchAt(entry, prefix, trees))
            .Concat(labels.Select(set => InputOf(set, prefix)))
            .Concat(Unnameable(folder, prefix))
            .DistinctBy(input => input.Path)
            .ToList();
        found.InsertRange(0, Fragmented(whole, prefix, fragments, isAlone: found.TrueForAll(input => input.IsTable)));

        // Pictures beside or above videos are their thumbnails.
        return found.Exists(input => IsVideo(input.Path)) || FrameFolder.List(folder).Count < 2
            ? found
            : [whole, .. found.Where(input => !input.IsTable)];
    }

    // Folders whose names are not UTF-8 cannot be entered. They stand as clips, so that they are reported.
    private static IEnumerable<Input> Unnameable(string folder, string prefix) =>
        Directory.EnumerateDirectories(folder, "*\uFFFD*", new EnumerationOptions())
            .Where(path => !Directory.Exists(path))
            .Select(path => new Input(path, prefix + Path.GetFileName(path)));

    // A recording in fragments stands as its header, under the folder's name if the folder holds no other footage.
    // Fragments that have no header stand as the first of them, so that they are reported once.
    private static IEnumerable<Input> Fragmented(
        Input folder, string prefix, IReadOnlyList<FragmentSet> sets, bool isAlone)
    {
        var files = sets.Count > 0
            ? sets.Where(set => set.HasVideo).Select(set => set.Header).ToList()
            : [.. Directory.EnumerateFiles(folder.Path, "*.m4s", new EnumerationOptions())
                .Order(StringComparer.Ordinal).Take(1)];
        return files.Select(
            file => new Input(file, isAlone && files.Count == 1 ? folder.Name : prefix + Input.At(file).Name));
    }

    private static List<Input> SearchAt(string entry, string prefix, List<string> trees)
    {
        var input = Input.At(entry);
        if (!Directory.Exists(entry))
        {
            var isClip = (IsVideo(entry) && !entry.EndsWith(".m4s", StringComparison.Ordinal))
                || (TrackTable.IsTable(entry) && !EventList.IsOne(entry) && !IncidentList.IsOne(entry));
            return isClip ? [input with { Name = prefix + input.Name }] : [];
        }

        if (new DirectoryInfo(entry).LinkTarget is not null)
        {
            // A link into a tree that is searched anyway would give clips twice, and one out over it a circle.
            if (trees.Exists(tree => OutputGuard.IsWithin(entry, tree) || OutputGuard.IsWithin(tree, entry)))
            {
                return [];
            }

            trees.Add(entry);
        }

        // Earlier results hold overlays that are not footage.
        return ResultsMarker.IsIn(entry) ? [] : Search(entry, $"{prefix}{input.Name}/", trees);
    }

    private static bool IsReadable(string path)
    {
        try
        {
            _ = Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any();
            return true;
        }
        catch (UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static bool IsVideo(string path) =>
        VideoExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) && !Directory.Exists(path);
}
