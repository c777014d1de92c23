using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Results;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>
/// A clip's results, written in a folder of their own and then moved into place. Whatever files the pipeline made
/// are found by looking there, and those of an earlier run that it did not make again are removed.
/// </summary>
internal sealed class Draft(ClipJob job) : IDisposable
{
    // Lists what runs have put in a clip's folder. Anything else there is the user's.
    private const string Manifest = ".files";

    private readonly Workspace _workspace = new(job.Root);
    private Receipt? _receipt;

    private string Results => Path.Combine(_workspace.Folder, "results");

    public ClipResult Write(StoredModel model, IProgress<double>? progress, CancellationToken cancel)
    {
        var stamp = InputStamp.Of(job.Source);
        var options = job.Recipe.Options with { Progress = progress };
        var result = ClipRun.Detect(model, Input.At(job.Source), Results, options, cancel);
        _receipt = new Receipt
        {
            Recipe = job.Recipe,
            Stamp = stamp,
            Requested = job.Requested,
            Sizes = new DirectoryInfo(Results).EnumerateFiles("*", SearchOption.AllDirectories)
                .ToDictionary(file => Path.GetRelativePath(Results, file.FullName), file => file.Length),
            Result = result,
        };
        return result;
    }

    /// <summary>Cut short, it leaves no receipt. Done twice, even at once, it leaves the same files.</summary>
    /// <param name="folder">One that belongs to the input.</param>
    public void Publish(string folder)
    {
        var receipt = _receipt ?? throw new InvalidOperationException("Nothing has been written.");
        string[] names =
        [
            .. Directory.EnumerateFileSystemEntries(Results, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Results, path))
                .Order(StringComparer.Ordinal),
        ];
        File.WriteAllBytes(Path.Combine(Results, Manifest), WholeJson.Write(new Listing { Names = names }));
        File.WriteAllBytes(
            Path.Combine(Results, Receipt.Name),
            WholeJson.Write(receipt with { Result = receipt.Result with { Folder = folder } }));
        Array.ForEach(Directory.GetFiles(Results, "*", SearchOption.AllDirectories), PendingFile.FlushToDisk);

        if (Receipt.In(folder)?.IsFor(job.Recipe, receipt.Stamp) != true)
        {
            Receipt.Withdraw(folder);
            if (File.Exists(Path.Combine(folder, EventsFile.Name)))
            {
                Summaries.Remove(job.Root);
            }
        }

        RemoveAllBut(names, folder);
        foreach (var name in (string[])[Manifest, .. names, Receipt.Name])
        {
            var (from, to) = (Path.Combine(Results, name), Path.Combine(folder, name));
            if (Directory.Exists(from))
            {
                Directory.CreateDirectory(to);
            }
            else
            {
                File.Move(from, to, overwrite: true);
            }
        }
    }

    public void Dispose() => _workspace.Dispose();

    private static void RemoveAllBut(string[] names, string folder)
    {
        var manifest = Path.Combine(folder, Manifest);
        var listing = File.Exists(manifest) ? WholeJson.Read<Listing>(File.ReadAllBytes(manifest)) : null;
        var earlier = listing is { FormatVersion: Listing.Newest } ? listing.Names : null;

        // In reverse order, a folder comes after its files.
        foreach (var path in (earlier ?? []).Except(names).Reverse().Select(name => Path.Combine(folder, name)))
        {
            if (!OutputGuard.IsWithin(path, folder))
            {
                continue;
            }

            if (File.Exists(path))
            {
                File.Delete(path);
            }
            else if (Directory.Exists(path) && !Directory.EnumerateFileSystemEntries(path).Any())
            {
                Directory.Delete(path);
            }
        }
    }

    private sealed record Listing
    {
        public const int Newest = 1;

        public int FormatVersion { get; init; } = Newest;

        public required string[] Names { get; init; }
    }
}
