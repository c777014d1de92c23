using ChangeDetection.Formats.Files;
using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Pipeline.Batches;

/// <summary>
/// The hidden file that says what no clip's own folder does: which clips of an output folder are one recording, and
/// where the models that judged them are.
/// </summary>
internal sealed record Catalogue
{
    public const string Name = ".recordings";

    private const int NewestFormat = 1;

    public int FormatVersion { get; init; } = NewestFormat;

    /// <summary>For each recording of several clips, the seconds at which each begins, by its name.</summary>
    public Dictionary<string, double>[] Recordings { get; init; } = [];

    /// <summary>By the digest in a <see cref="Recipe"/>.</summary>
    public Dictionary<string, Judge> Models { get; init; } = [];

    /// <summary>Empty if the folder has none that can be read.</summary>
    public static Catalogue In(string root) =>
        Path.Combine(root, Name) is var path
        && File.Exists(path)
        && WholeJson.Read<Catalogue>(File.ReadAllBytes(path))
            is { FormatVersion: NewestFormat, Recordings: { } recordings, Models: { } models } stored
        && !recordings.Contains(null) && !models.ContainsValue(null!)
            ? stored
            : new Catalogue();

    public void Save(string root) =>
        PendingFile.Write(Path.Combine(root, Name), file => file.Write(WholeJson.Write(this)));

    /// <summary>A model as a report showed it.</summary>
    public sealed record Judge
    {
        /// <summary>Its camera's name, or empty.</summary>
        public string Camera { get; init; } = "";

        public string? Path { get; init; }
    }
}
