using ChangeDetection.Formats.Files;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Cluster;

/// <summary>The only folders under which a worker reads and writes.</summary>
internal sealed class Roots
{
    private readonly string[] _folders;

    public Roots(IEnumerable<string> folders)
    {
        _folders = [.. folders.Select(Path.GetFullPath)];
        if (Array.Find(_folders, folder => !Directory.Exists(folder)) is { } missing)
        {
            throw new DirectoryNotFoundException($"{missing}: is not a folder, so it cannot be a root.");
        }
    }

    /// <summary>The same for each clip of a stretch, and for its lead-in.</summary>
    public void Check(StretchJob job)
    {
        foreach (var clip in job.Clips.Concat(job.LeadIn.Select(file => job.Clip(0) with { Source = file.Source })))
        {
            Check(clip);
        }
    }

    /// <summary>Throws if the job would reach outside, whether by its paths or by a link on the way.</summary>
    public void Check(ClipJob job)
    {
        string[] paths = [job.Source, job.Root, job.Folder, .. Footage.Companions(job.Source)];
        foreach (var path in paths.Concat(Links(job.Source)).Concat(Links(job.Folder)))
        {
            if (!Array.Exists(_folders, folder => OutputGuard.IsWithin(path, folder)))
            {
                throw new UnauthorizedAccessException(
                    $"{path}: is outside the worker's roots ({string.Join(", ", _folders)}).");
            }
        }
    }

    // Frames, and the files and folders among the results.
    private static IEnumerable<string> Links(string folder)
    {
        foreach (var entry in Directory.Exists(folder) ? new DirectoryInfo(folder).GetFileSystemInfos() : [])
        {
            if (entry.LinkTarget is not null)
            {
                yield return entry.FullName;
            }
        }
    }
}
