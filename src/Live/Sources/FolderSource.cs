using System.Diagnostics;
using ChangeDetection.Live.Settings;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Live.Sources;

/// <summary>
/// Follows a folder into which a recorder writes segments. Each is read once the next has begun, or once it has stopped
/// growing.
/// </summary>
internal sealed class FolderSource : ILiveSource
{
    // In seconds. Recorders write in blocks, so a quiet view's file may not grow for a good while.
    private const double LeastSilence = 30;

    // In seconds: a file that is copied in whole and has not grown for so long is complete.
    private const double Settled = 2;

    // In seconds: a finished segment this much older than the newest finished one is passed over.
    private const double LargestBacklog = 120;

    // In seconds: a segment that starts this long after the last one's end does not go on from it.
    private const double LeastHole = 5;

    private readonly CameraSettings _camera;
    private readonly RecorderFolder _folder;
    private readonly Action<string> _warn;
    private readonly HashSet<string> _done;
    private double _segmentSeconds;
    private double _time;
    private DateTime? _end;

    /// <exception cref="InvalidDataException">The folder holds several cameras, and none has been chosen.</exception>
    public FolderSource(CameraSettings camera, Action<string> warn)
    {
        (_camera, _folder, _warn) = (camera, new RecorderFolder(camera, warn), warn);

        // Of what is there already, only a segment that is being written is news.
        var segments = _folder.List();
        var isWriting = !IsMotionOnly || (segments is [.., var last]
            && (DateTime.UtcNow - last.File.LastWriteTimeUtc).TotalSeconds < LeastSilence);
        _done = [.. segments.SkipLast(isWriting ? 1 : 0).Select(segment => segment.File.FullName)];
    }

    public bool CanWait => true;

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    private bool IsMotionOnly => _camera.IsMotionOnly || _folder.IsFrigates;

    public IEnumerable<LiveFrame> Read(CancellationToken stop)
    {
        var lastGrowth = Clock.GetTimestamp();
        (string?, long?) newest = default;
        (_time, _end) = (0, null);
        while (Directory.Exists(_camera.Folder))
        {
            var listing = Stopwatch.StartNew();
            var segments = _folder.List();

            // A large archive takes long to list.
            var pause = TimeSpan.FromSeconds(Math.Clamp(20 * listing.Elapsed.TotalSeconds, 0.5, 10));
            var last = segments.LastOrDefault()?.File;
            if (newest != (last?.FullName, last?.Length))
            {
                (newest, lastGrowth) = ((last?.FullName, last?.Length), Clock.GetTimestamp());
            }

            var silence = Clock.GetElapsedTime(lastGrowth).TotalSeconds;
            var hasStopped = silence > Math.Max(LeastSilence, IsMotionOnly ? 0 : 2 * _segmentSeconds);
            var isWhole = hasStopped || (_folder.IsFrigates && silence > Settled);
            _done.IntersectWith(segments.Select(segment => segment.File.FullName));
            foreach (var frame in Due(segments.SkipLast(isWhole ? 0 : 1)).SelectMany(Frames))
            {
                yield return frame;
            }

            if (hasStopped || stop.WaitHandle.WaitOne(pause))
            {
                throw IsMotionOnly ? new SourcePausedException() : new IOException("the recorder is writing nothing");
            }
        }

        throw new IOException("the folder is not there");
    }

    private List<Segment> Due(IEnumerable<Segment> finished)
    {
        var due = finished.Where(segment => !_done.Contains(segment.File.FullName)).ToList();
        var stale = due.FindAll(
            segment => (due[^1].File.LastWriteTimeUtc - segment.File.LastWriteTimeUtc).TotalSeconds > LargestBacklog);
        if (stale.Count > 0)
        {
            _warn($"the analysis is behind, and dropped {stale.Count} segments");
            _done.UnionWith(stale.Select(segment => segment.File.FullName));
        }

        return [.. due.Except(stale)];
    }

    // One that is damaged ends the connection. Those after it are still due then.
    private IEnumerable<LiveFrame> Frames(Segment segment)
    {
        if ((segment.Start - _end)?.TotalSeconds > LeastHole)
        {
            throw new SourcePausedException();
        }

        _done.Add(segment.File.FullName);
        var footage = Footage.Open(segment.File.FullName);
        _segmentSeconds = footage.Info.Duration ?? 0;
        var clock = segment.Start is { Kind: DateTimeKind.Utc } start && _folder.IsFrigates
            ? start
            : segment.File.LastWriteTimeUtc.AddSeconds(-_segmentSeconds);
        var origin = _time;
        foreach (var frame in FileFrames.Read(footage, origin, clock))
        {
            _time = frame.Time + (1 / footage.Info.FrameRate);
            yield return frame;
        }

        _end = segment.Start?.AddSeconds(_time - origin);
    }
}
