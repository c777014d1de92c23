using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>All that decides a clip's results, apart from the clip.</summary>
internal sealed record Recipe
{
    /// <summary>The program's build.</summary>
    public required string Build { get; init; }

    /// <summary>The digest of the model's file.</summary>
    public required string Model { get; init; }

    public required DetectionOptions Options { get; init; }

    public string Key => Digest.Of(WholeJson.Write(this));

    /// <summary>Names all that decides what is found in the inputs' headers.</summary>
    public string ReadingKey(double usualFrameRate) => Digest.Of(
        Build,
        FormattableString.Invariant($"{usualFrameRate:R}"),
        Digest.Of(WholeJson.Write(
            Options with
            {
                Sensitivity = 1,
                Seed = 0,
                Overlay = false,
                Explain = false,
                Clips = false,
                Thumbnails = false,
                Rules = null,
            })));

    public static Recipe Of(StoredModel model, DetectionOptions options) => new()
    {
        Build = Resuming.Build.Id,
        Model = Digest.Of(ModelFile.ToBytes(model)),
        Options = options with
        {
            Columns = new SortedDictionary<string, string>(options.Columns.ToDictionary(), StringComparer.Ordinal),

            // These decide how the inputs are planned, and reach each clip as its job's context.
            Camera = null,
            Continuous = null,
            StartTime = null,
            TimeZone = null,
        },
    };
}
