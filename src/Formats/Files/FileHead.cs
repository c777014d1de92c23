namespace ChangeDetection.Formats.Files;

/// <summary>The start of a text file, by which one of ours is told from a user's.</summary>
internal static class FileHead
{
    /// <summary>Empty if there is no such file, or if another process has just removed it.</summary>
    public static string Of(string path)
    {
        try
        {
            using var text = File.Exists(path) ? new StreamReader(path) : StreamReader.Null;
            var start = new char[256];
            return new string(start, 0, text.ReadBlock(start));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
