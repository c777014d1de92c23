using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Pipeline.Batches;

/// <summary>A clip's place in a run: its job, and what came of it.</summary>
internal sealed class BatchClip(ClipJob job)
{
    public ClipJob Job => job;

    /// <summary>Set if it is due.</summary>
    public IProgress<double>? Progress { get; set; }

    /// <summary>Once it has results, from this run or an earlier one.</summary>
    public Receipt? Receipt { get; private set; }

    public string? Error { get; private set; }

    public void Succeed(Receipt receipt)
    {
        Receipt = receipt;
        Progress?.Report(1);
    }

    public void Fail(string message)
    {
        Receipt = null;
        Error = File.Exists(Path.Combine(job.Folder, EventsFile.Name))
            ? $"{message.TrimEnd('.')}. What is in {job.Folder} is from another run."
            : message;
        Progress?.Report(1);
    }
}

/// <summary>A job with its clips, in the order of its steps.</summary>
internal sealed record BatchStretch(StretchJob Job)
{
    public IReadOnlyList<BatchClip> Clips { get; } = [.. Job.Clips.Select(clip => new BatchClip(clip))];
}
