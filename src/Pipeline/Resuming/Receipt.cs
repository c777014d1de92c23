using ChangeDetection.Formats.Files;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Results;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>Says what a folder's results were made from. It arrives last, so it marks them whole.</summary>
internal sealed record Receipt
{
    public const string Name = ".done";

    private const int NewestFormat = 1;

    public int FormatVersion { get; init; } = NewestFormat;

    public required Recipe Recipe { get; init; }

    /// <summary>The input's <see cref="InputStamp"/> before it was read.</summary>
    public required string Stamp { get; init; }

    /// <summary>A digest of the clip's clock, and of the files that were watched before it.</summary>
    public string Context { get; init; } = "";

    /// <summary>When the results were asked for.</summary>
    public required DateTime Requested { get; init; }

    /// <summary>Each file's size in bytes, by its path within the folder.</summary>
    public required IReadOnlyDictionary<string, long> Sizes { get; init; }

    public required ClipResult Result { get; init; }

    public ClipTrace Trace { get; init; } = new();

    /// <summary>For each clip that was cut after the results were in place, a digest of what it was cut from.</summary>
    public IReadOnlyDictionary<string, string> Films { get; init; } = new Dictionary<string, string>();

    /// <summary>Null if the folder has none that can be read.</summary>
    public static Receipt? In(string folder)
    {
        var path = Path.Combine(folder, Name);
        try
        {
            var receipt = File.Exists(path) ? WholeJson.Read<Receipt>(File.ReadAllBytes(path)) : null;
            return receipt is { FormatVersion: NewestFormat, Recipe: { }, Sizes: { }, Result: { } }
                and { Trace: { }, Films: { } }
                ? receipt
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Marks a folder's results as due to be made again. They stay until then.</summary>
    public static void Withdraw(string folder)
    {
        if (Directory.Exists(folder))
        {
            File.Delete(Path.Combine(folder, Name));
        }
    }

    public bool IsFor(Recipe recipe, string context, string stamp) =>
        stamp.Length > 0 && Stamp == stamp && Context == context && Recipe.Key == recipe.Key;

    /// <summary>Stores itself again, after some of its folder's files have been rewritten or removed.</summary>
    public Receipt Amend(IEnumerable<string> written, IEnumerable<string> removed)
    {
        var sizes = Sizes.ExceptBy(removed, entry => entry.Key).ToDictionary();
        foreach (var name in written)
        {
            sizes[name] = new FileInfo(Path.Combine(Result.Folder, name)).Length;
        }

        var amended = this with { Sizes = sizes };
        PendingFile.Write(Path.Combine(Result.Folder, Name), file => file.Write(WholeJson.Write(amended)));
        return amended;
    }

    public bool FilesAreIn(string folder) => Sizes.All(
        entry => new FileInfo(Path.Combine(folder, entry.Key)) is { Exists: true } file && file.Length == entry.Value);
}
