using System.Diagnostics;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Live.Sources;

/// <summary>Follows a folder into which a recorder writes segments. Each is read once the next has begun.</summary>
internal sealed class FolderSource : ILiveSource
{
    // In seconds. Recorders write in blocks, so a quiet view's file may not grow for a good while.
    private const double LeastSilence = 30;

    // In seconds: a finished segment this much older than the newest finished one is passed over.
    private const double LargestBacklog = 120;

    private readonly string _folder;
    private readonly Action<string> _warn;
    private readonly HashSet<string> _done;
    private double _segmentSeconds;
    private double _time;

    public FolderSource(string folder, Action<string> warn)
    {
        (_folder, _warn) = (folder, warn);

        // Of what is there already, only the segment that is being written is news.
        _done = [.. List().SkipLast(1).Select(file => file.FullName)];
    }

    public bool CanWait => true;

    public IEnumerable<LiveFrame> Read(CancellationToken stop)
    {
        var silence = Stopwatch.StartNew();
        (string?, long?) newest = default;
        _time = 0;
        while (Directory.Exists(_folder))
        {
            var listing = Stopwatch.StartNew();
            var files = List();

            // A large archive takes long to list.
            var pause = TimeSpan.FromSeconds(Math.Clamp(20 * listing.Elapsed.TotalSeconds, 0.5, 10));
            var last = files.LastOrDefault();
            if (newest != (last?.FullName, last?.Length))
            {
                newest = (last?.FullName, last?.Length);
                silence.Restart();
            }

            var hasStopped = silence.Elapsed.TotalSeconds > Math.Max(LeastSilence, 2 * _segmentSeconds);
            _done.IntersectWith(files.Select(file => file.FullName));
            foreach (var frame in Due(files.SkipLast(hasStopped ? 0 : 1)).SelectMany(Frames))
            {
                yield return frame;
            }

            if (hasStopped || stop.WaitHandle.WaitOne(pause))
            {
                throw new IOException("the recorder is writing nothing");
            }
        }

        throw new IOException("the folder is not there");
    }

    private List<FileInfo> List() => !Directory.Exists(_folder)
        ? []
        : [.. InputFinder.Within(_folder).Where(input => !input.IsTable).Select(input => new FileInfo(input.Path))
            .Where(file => file.Exists).OrderBy(file => file.LastWriteTimeUtc)];

    private List<FileInfo> Due(IEnumerable<FileInfo> finished)
    {
        var due = finished.Where(file => _done.Add(file.FullName)).ToList();
        var fresh = due.FindAll(
            file => (due[^1].LastWriteTimeUtc - file.LastWriteTimeUtc).TotalSeconds <= LargestBacklog);
        if (fresh.Count < due.Count)
        {
            _warn($"the analysis is behind, and dropped {due.Count - fresh.Count} segments");
        }

        return fresh;
    }

    private IEnumerable<LiveFrame> Frames(FileInfo file)
    {
        var footage = Footage.Open(file.FullName);
        _segmentSeconds = footage.Info.Duration ?? 0;
        foreach (var frame in FileFrames.Read(footage, _time, file.LastWriteTimeUtc.AddSeconds(-_segmentSeconds)))
        {
            _time = frame.Time + (1 / footage.Info.FrameRate);
            yield return frame;
        }
    }
}
