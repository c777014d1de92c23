using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Live.Sources;

/// <summary>Reads a video file's frames in the form that a stream's have.</summary>
internal static class FileFrames
{
    /// <summary>The first frame is given the stated time and clock.</summary>
    public static IEnumerable<LiveFrame> Read(Footage footage, double origin, DateTime clock)
    {
        var (full, path) = (footage.Info.Size, Path.GetFullPath(footage.Path));
        var scale = Math.Min(1, (double)LiveFrame.MaxWidth / full.Width);
        var size = VideoEncoder.EvenSize(new Size(full.Width * scale, full.Height * scale));
        using var reader = footage.Read(size, PixelLayout.Yuv420);
        var frame = new LiveFrame(size);
        for (; reader.TryRead(frame.Pixels, out var time); frame = new LiveFrame(size))
        {
            (frame.Time, frame.Clock) = (origin + time, clock.AddSeconds(time));
            frame.Source = (path, time);
            yield return frame;
        }

        frame.Dispose();
    }
}
