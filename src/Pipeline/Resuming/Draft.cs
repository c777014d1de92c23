using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Results;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>
/// A clip's results, written in a folder of their own and then moved into place. Whatever files the pipeline made
/// are found by looking there, and those of an earlier run that it did not make again are removed.
/// </summary>
internal sealed class Draft(ClipJob job) : IDisposable
{
    private readonly Workspace _workspace = new(job.Root);

    /// <summary>Where to write.</summary>
    public string Folder => Path.Combine(_workspace.Folder, "results");

    /// <summary>Cut short, it leaves no receipt. Done twice, even at once, it leaves the same files.</summary>
    /// <param name="folder">One that belongs to the input.</param>
    /// <param name="stamp">The input's stamp before it was read.</param>
    /// <param name="result">What was found.</param>
    /// <param name="trace">How it fits into its recording.</param>
    public Receipt Publish(string folder, string stamp, ClipResult result, ClipTrace trace)
    {
        var receipt = new Receipt
        {
            Recipe = job.Recipe,
            Stamp = stamp,
            Context = job.Context,
            Requested = job.Requested,
            Sizes = new DirectoryInfo(Folder).EnumerateFiles("*", SearchOption.AllDirectories)
                .ToDictionary(file => Path.GetRelativePath(Folder, file.FullName), file => file.Length),
            Result = result with { Folder = folder },
            Trace = trace,
        };
        string[] names =
        [
            .. Directory.EnumerateFileSystemEntries(Folder, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Folder, path))
                .Order(StringComparer.Ordinal),
        ];
        File.WriteAllBytes(Path.Combine(Folder, Manifest.Name), Manifest.ToBytes(names));
        File.WriteAllBytes(Path.Combine(Folder, Receipt.Name), WholeJson.Write(receipt));
        Array.ForEach(Directory.GetFiles(Folder, "*", SearchOption.AllDirectories), PendingFile.FlushToDisk);

        if (Receipt.In(folder)?.IsFor(job.Recipe, job.Context, stamp) != true)
        {
            Receipt.Withdraw(folder);
            if (File.Exists(Path.Combine(folder, EventsFile.Name)))
            {
                Summaries.Remove(job.Root);
            }
        }

        Manifest.RemoveAllBut(names, folder);
        foreach (var name in (string[])[Manifest.Name, .. names, Receipt.Name])
        {
            var (from, to) = (Path.Combine(Folder, name), Path.Combine(folder, name));
            if (Directory.Exists(from))
            {
                Directory.CreateDirectory(to);
            }
            else
            {
                File.Move(from, to, overwrite: true);
            }
        }

        return receipt;
    }

    public void Dispose() => _workspace.Dispose();
}
