using ChangeDetection.Media.Video;

namespace ChangeDetection.Live.Sources;

/// <summary>Plays a file once at its own pace, as a camera would show it.</summary>
internal sealed class ReplaySource(string path) : ILiveSource
{
    public bool CanWait => true;

    public IEnumerable<LiveFrame> Read(CancellationToken stop)
    {
        foreach (var frame in FileFrames.Read(Footage.Open(path), 0, DateTime.UtcNow))
        {
            stop.WaitHandle.WaitOne((int)Math.Max(0, (frame.Clock - DateTime.UtcNow).TotalMilliseconds));
            yield return frame;
        }
    }
}
