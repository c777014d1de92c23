namespace ChangeDetection.Formats.Results;

/// <summary>The hidden file that tells a clip's folder of results from a folder of footage.</summary>
internal static class ResultsMarker
{
    public const string Name = ".source";

    public static bool IsIn(string folder) => File.Exists(Path.Combine(folder, Name));
}
