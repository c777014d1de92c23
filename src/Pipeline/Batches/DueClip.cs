using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Pipeline.Batches;

/// <summary>A clip's place in a run: its job, and what came of it.</summary>
internal sealed class DueClip(ClipJob job, IProgress<double> progress)
{
    public ClipJob Job => job;

    public IProgress<double> Progress => progress;

    public ClipResult? Result { get; private set; }

    public string? Error { get; private set; }

    public void Succeed(ClipResult result)
    {
        Result = result;
        progress.Report(1);
    }

    public void Fail(string message)
    {
        Error = File.Exists(Path.Combine(job.Folder, EventsFile.Name))
            ? $"{message.TrimEnd('.')}. What is in {job.Folder} is from another run."
            : message;
        progress.Report(1);
    }
}
