using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>The results wanted of one clip, described so that any machine can tell if they are there.</summary>
internal sealed record ClipJob
{
    /// <summary>The input's path.</summary>
    public required string Source { get; init; }

    /// <summary>The run's output folder.</summary>
    public required string Root { get; init; }

    /// <summary>The clip's own folder, under <see cref="Root"/>.</summary>
    public required string Folder { get; init; }

    public required Recipe Recipe { get; init; }

    /// <summary>A digest of what else its results depend on: its clock, and the files watched before it.</summary>
    public string Context { get; init; } = "";

    public DateTime Requested { get; init; } = DateTime.UtcNow;

    /// <summary>Names the input and its folder, whatever the recipe and the working folder.</summary>
    public string Key => Digest.Of(Input.At(Source).FullPath, Path.GetFullPath(Folder))[..32];

    /// <summary>The receipt, if the folder holds the results whole for this job and this state of the input.</summary>
    /// <param name="stamp">The input's stamp; by default, the one it has now.</param>
    public Receipt? Finished(string? stamp = null) =>
        Receipt.In(Folder) is { } receipt
        && receipt.IsFor(Recipe, Context, stamp ?? InputStamp.Of(Source))
        && receipt.FilesAreIn(Folder)
            ? receipt with { Result = receipt.Result with { Source = Source, Folder = Folder } }
            : null;

    /// <summary>Whether the folder holds results that were asked for later, with other settings.</summary>
    public bool IsSuperseded() =>
        Receipt.In(Folder) is { } receipt
        && receipt.Requested > Requested
        && !receipt.IsFor(Recipe, Context, receipt.Stamp);

    /// <summary>A message for a failure, which names the clip.</summary>
    public string Explain(Exception error)
    {
        var isExpected = error is IOException or InvalidDataException or UnauthorizedAccessException;
        var cause = isExpected ? error.Message : $"shapewatch failed on it ({error.GetType().Name}: {error.Message})";
        return cause.StartsWith(Source, StringComparison.Ordinal) ? cause : $"{Source}: {cause}";
    }
}
