using ChangeDetection.Formats.Files;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>The hidden list of what runs have put in a clip's folder. Anything else there is the user's.</summary>
internal sealed record Manifest
{
    public const string Name = ".files";

    private const int NewestFormat = 1;

    public int FormatVersion { get; init; } = NewestFormat;

    /// <summary>Paths within the folder, in ordinal order.</summary>
    public required string[] Names { get; init; }

    public static byte[] ToBytes(IEnumerable<string> names) =>
        WholeJson.Write(new Manifest { Names = [.. names.Distinct().Order(StringComparer.Ordinal)] });

    public static string[] In(string folder)
    {
        var path = Path.Combine(folder, Name);
        var manifest = File.Exists(path) ? WholeJson.Read<Manifest>(File.ReadAllBytes(path)) : null;
        return manifest is { FormatVersion: NewestFormat, Names: { } names } ? names : [];
    }

    /// <summary>Removes what earlier runs put there and is no longer wanted.</summary>
    public static void RemoveAllBut(IEnumerable<string> names, string folder)
    {
        // In reverse order, a folder comes after its files.
        foreach (var path in In(folder).Except(names).Reverse().Select(name => Path.Combine(folder, name)))
        {
            if (!OutputGuard.IsWithin(path, folder))
            {
                continue;
            }

            if (File.Exists(path))
            {
                File.Delete(path);
            }
            else if (Directory.Exists(path) && !Directory.EnumerateFileSystemEntries(path).Any())
            {
                Directory.Delete(path);
            }
        }
    }
}
