using System.Globalization;
using ChangeDetection.Activity.Tracks;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Live.Tracks;

/// <summary>
/// Keeps one live camera's tracks, in a file for each hour, and deletes the oldest that no longer fit.
/// </summary>
/// <param name="output">The watch's folder.</param>
/// <param name="camera">The camera's name.</param>
/// <param name="source">Its address or folder, with no password.</param>
/// <param name="warn">Told of a full disk, which must not stop the watch.</param>
internal sealed class TrackLog(string output, string camera, string? source, Action<string> warn) : IDisposable
{
    private static readonly TimeSpan FileLength = TimeSpan.FromHours(1);

    private readonly string _folder = Path.Combine(output, TracksFile.LiveFolder, camera);
    private (TracksFile File, string Path, DateTime Start, Box View)? _open;
    private string? _fault;

    /// <param name="piece">With the times of its session.</param>
    /// <param name="origin">In UTC: when that session's time was 0.</param>
    /// <param name="view">What its points are fractions of.</param>
    public void Add(TrackPiece piece, DateTime origin, Box view) => Try(() =>
    {
        var began = origin.AddSeconds(piece.Start);
        if (_open is not { } open || (began - open.Start).Duration() > FileLength || open.View != view)
        {
            Dispose();
            _open = open = Begin(began, view);
        }

        open.File.Add(piece.Shifted((origin - open.Start).TotalSeconds));
        _fault = null;
    });

    /// <summary>Deletes the files beyond a size in all, or beyond an age.</summary>
    public void Trim(double megabytes, double? days) => Try(() =>
    {
        var total = 0L;
        var files = Directory.Exists(_folder) ? new DirectoryInfo(_folder).GetFiles($"*{TracksFile.Extension}") : [];
        foreach (var file in files.Where(IsOurs).OrderByDescending(file => file.Name, StringComparer.Ordinal))
        {
            total += file.Length;
            if (total > 1e6 * megabytes || (DateTime.UtcNow - file.LastWriteTimeUtc).TotalDays > days)
            {
                if (file.Name == Path.GetFileName(_open?.Path))
                {
                    Dispose();
                }

                file.Delete();
            }
        }
    });

    public void Dispose()
    {
        _open?.File.Dispose();
        _open = null;
    }

    private static bool IsOurs(FileInfo file) => DateTime.TryParseExact(
        Path.GetFileNameWithoutExtension(file.Name), TracksFile.LiveNameFormat, CultureInfo.InvariantCulture, default,
        out _);

    private (TracksFile, string, DateTime, Box) Begin(DateTime start, Box view)
    {
        Directory.CreateDirectory(_folder);
        for (start = start.AddTicks(-(start.Ticks % TimeSpan.TicksPerMillisecond)); ; start = start.AddMilliseconds(-1))
        {
            var name = start.ToString(TracksFile.LiveNameFormat, CultureInfo.InvariantCulture) + TracksFile.Extension;
            if (Path.Combine(_folder, name) is var path && !File.Exists(path))
            {
                var header = TracksHeader.Of(view) with { StartTime = start, Source = source };
                return (new TracksFile(path, header), path, start, view);
            }
        }
    }

    private void Try(Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A line may have been cut short, so the next goes into a new file.
            Dispose();
            if (_fault is null)
            {
                warn($"its tracks are not being stored: {_fault = error.Message}");
            }
        }
    }
}
