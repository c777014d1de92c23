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

    public static Input At(string path)
    {
        var fileName = new Input(path, "").FileName;
        var name = Directory.Exists(path) ? fileName : System.IO.Path.GetFileNameWithoutExtension(fileName);

        // A name of only dots would point out of the folder of results.
        return new Input(path, name.Trim('.').Length > 0 ? name : "clip");
    }
}
