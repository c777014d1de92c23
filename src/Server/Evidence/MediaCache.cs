using ChangeDetection.Formats.Files;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Server.Library;
using OpenCvSharp;

namespace ChangeDetection.Server.Evidence;

/// <summary>
/// Gives each incident a clip and a picture: those in its results, or else ones that are made from its footage when
/// they are first asked for. Those are kept in a temporary folder, so the results are not changed.
/// </summary>
internal sealed class MediaCache(string root, Chores chores) : IDisposable
{
    private const long MostBytes = 500_000_000;

    private readonly Lazy<DirectoryInfo> _folder = new(() => Directory.CreateTempSubdirectory("shapewatch-serve-"));

    /// <summary>For other short-lived files too.</summary>
    public string Folder => _folder.Value.FullName;

    /// <summary>
    /// Whether a file is there and is within the results, and not at the end of a link that leaves them.
    /// </summary>
    public bool IsServed(string path) => File.Exists(path) && OutputGuard.IsWithin(path, root);

    public Task<string> Clip(ServedIncident incident, CancellationToken cancel) =>
        Get(incident, incident.ClipFile, path => new FootageFilm(incident).Write(path, labelled: null, cancel), cancel);

    public Task<string> Thumbnail(ServedIncident incident, CancellationToken cancel) =>
        Get(incident, incident.ThumbnailFile, path => File.WriteAllBytes(path, Photograph(incident)), cancel);

    /// <summary>A video of any stretch of footage.</summary>
    public Task<string> Clip(FootagePart part, ReadingOptions reading, CancellationToken cancel) =>
        Make(part.ToString(), path => new FootageFilm([part], reading).Write(path, labelled: null, cancel), cancel);

    public void Dispose()
    {
        if (_folder.IsValueCreated && Directory.Exists(Folder))
        {
            Directory.Delete(Folder, recursive: true);
        }
    }

    private static byte[] Photograph(ServedIncident incident)
    {
        var (film, shown) = (new FootageFilm(incident), incident.On(incident.Timeline()));
        return shown.Boxes.ElementAtOrDefault(shown.Boxes.Count / 2) is [var time, var x, var y, var width, var height]
            ? film.Picture(time, [new Rect2d(x, y, width, height)])
            : film.Picture(shown.Start, []);
    }

    private Task<string> Get(ServedIncident incident, string own, Action<string> write, CancellationToken cancel) =>
        IsServed(own) ? Task.FromResult(own)
        : incident is WatchedIncident ? throw RefusalException.Missing($"{own}: is not there.")
        : Make(FormattableString.Invariant($"{incident.Id} {incident.Duration} {own}"), write, cancel);

    private async Task<string> Make(string key, Action<string> write, CancellationToken cancel)
    {
        var path = Path.Combine(Folder, $"made-{Digest.Of(key)}");
        return File.Exists(path) ? path : await chores.Run(Write, cancel);

        string Write()
        {
            if (!File.Exists(path))
            {
                Trim();
                using var file = new PendingFile(path);
                write(file.TemporaryPath);
                file.Commit();
            }

            return path;
        }
    }

    private void Trim()
    {
        var total = 0L;
        var files =
            Directory.CreateDirectory(Folder).GetFiles("made-*").OrderByDescending(file => file.LastWriteTimeUtc);
        files.Where(file => (total += file.Length) > MostBytes).ToList().ForEach(file => file.Delete());
    }
}
