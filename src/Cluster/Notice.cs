using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Cluster;

/// <summary>
/// A worker's word on a clip. It is not stored: one that is missed costs a little time, since the results on
/// storage and the jobs in the queue say all there is to know.
/// </summary>
internal sealed record Notice
{
    /// <summary>The clip's <see cref="ClipJob.Key"/>.</summary>
    public required string Job { get; init; }

    /// <summary>How much of the clip is done, from 0 to 1.</summary>
    public double Share { get; init; }

    /// <summary>Once the results are in place, the stamp of the input that they were made from.</summary>
    public string? Stamp { get; init; }

    /// <summary>Once the clip is given up, why.</summary>
    public string? Error { get; init; }

    public static string Subject(Recipe recipe) => $"shapewatch.notices.{recipe.Key[..32]}";
}
