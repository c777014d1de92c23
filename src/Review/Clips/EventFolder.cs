using static System.FormattableString;

namespace ChangeDetection.Review.Clips;

/// <summary>A folder with a numbered file for each event.</summary>
internal sealed class EventFolder(string path, string extension)
{
    private readonly string _path = Directory.CreateDirectory(path).FullName;

    /// <summary>The name of the file for the event at a position in events.json. Names count from 1.</summary>
    public static string FileName(int index, string extension) => Invariant($"event-{index + 1:0000}{extension}");

    public string this[int index] => Path.Combine(_path, FileName(index, extension));
}
