using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>One clip's work, described in full, so that any machine can do it or tell that it is done.</summary>
internal sealed record ClipJob
{
    /// <summary>The input's path.</summary>
    public required string Source { get; init; }

    /// <summary>The run's output folder.</summary>
    public required string Root { get; init; }

    /// <summary>The clip's own folder, under <see cref="Root"/>.</summary>
    public required string Folder { get; init; }

    public required Recipe Recipe { get; init; }

    public DateTime Requested { get; init; } = DateTime.UtcNow;

    /// <summary>Names the input and its folder, whatever the recipe.</summary>
    public string Key => Digest.Of(Source, Folder)[..32];

    /// <summary>The results, if the folder holds them whole for this recipe and this state of the input.</summary>
    /// <param name="stamp">The input's stamp; by default, the one it has now.</param>
    public ClipResult? Finished(string? stamp = null) =>
        Receipt.In(Folder) is { } receipt
        && receipt.IsFor(Recipe, stamp ?? InputStamp.Of(Source))
        && receipt.FilesAreIn(Folder)
            ? receipt.Result with { Source = Source, Folder = Folder }
            : null;

    /// <summary>Whether the folder holds results that were asked for later, with another recipe.</summary>
    public bool IsSuperseded() =>
        Receipt.In(Folder) is { } receipt && receipt.Requested > Requested && receipt.Recipe.Key != Recipe.Key;

    public ClipResult Run(StoredModel model, IProgress<double>? progress, CancellationToken cancel)
    {
        using var draft = new Draft(this);
        var result = draft.Write(model, progress, cancel);
        var folder = ResultFolders.Claim(Input.At(Source), Folder, Root);
        draft.Publish(folder);
        return result with { Folder = folder };
    }

    /// <summary>The same job for a process with another working folder.</summary>
    public ClipJob WithFullPaths() => this with
    {
        Source = Input.At(Source).FullPath,
        Root = Path.GetFullPath(Root),
        Folder = Path.GetFullPath(Folder),
    };

    /// <summary>A message for a failure, which names the clip.</summary>
    public string Explain(Exception error)
    {
        var isExpected = error is IOException or InvalidDataException or UnauthorizedAccessException;
        var cause = isExpected ? error.Message : $"shapewatch failed on it ({error.GetType().Name}: {error.Message})";
        return cause.StartsWith(Source, StringComparison.Ordinal) ? cause : $"{Source}: {cause}";
    }
}
