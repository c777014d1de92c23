using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Pipeline.Inputs;

/// <summary>One clip: a video, a folder of numbered frames, or a table of tracks.</summary>
/// <param name="Path">As the user gave it, or under the folder that the user gave.</param>
/// <param name="Name">Its name without the extension, after any folders between it and the one that was given.</param>
internal sealed record Input(string Path, string Name)
{
    public bool IsTable => !Directory.Exists(Path) && TrackTable.IsTable(Path);

    public string FullPath => System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(Path));

    public string FileName => System.IO.Path.GetFileName(FullPath);

    /// <summary>Its size on disk, which stands for its length where opening thousands would take minutes.</summary>
    public double Bytes => Math.Max(1, File.Exists(Path)
        ? new FileInfo(Path).Length
        : Directory.Exists(Path)
            ? new DirectoryInfo(Path).EnumerateFiles("*", new EnumerationOptions())
                .Sum(file => File.Exists(file.FullName) ? file.Length : 0)
            : 0);

    /// <summary>For each input, as much of the end of its path as tells it from the others.</summary>
    public static Dictionary<Input, string> ShortNames(IReadOnlyList<Input> inputs)
    {
        var names = new Dictionary<Input, string>();
        var parts = inputs.Select(input => (Input: input, Parts: input.FullPath.Split('/', '\\'))).ToList();
        for (var depth = 1; parts.Count > 0; depth++)
        {
            var alike = parts.ToLookup(each => string.Join('/', each.Parts.TakeLast(depth)));
            foreach (var group in alike.Where(
                group => group.Count() == 1 || group.All(each => each.Parts.Length < depth)))
            {
                group.ToList().ForEach(each => names[each.Input] = group.Key);
            }

            parts.RemoveAll(each => names.ContainsKey(each.Input));
        }

        return names;
    }

    public static Input At(string path)
    {
        var fileName = new Input(path, "").FileName;
        var name = Directory.Exists(path) ? fileName : System.IO.Path.GetFileNameWithoutExtension(fileName);

        // A name of only dots would point out of the folder of results.
        return new Input(path, name.Trim('.').Length > 0 ? name : "clip");
    }
}
