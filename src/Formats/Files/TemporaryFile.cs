namespace ChangeDetection.Formats.Files;

/// <summary>Room on disk for what would otherwise grow in memory.</summary>
internal static class TemporaryFile
{
    /// <summary>Opens a file with no name, so that not even a kill leaves it behind.</summary>
    public static FileStream Open()
    {
        var path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        return file;
    }
}
