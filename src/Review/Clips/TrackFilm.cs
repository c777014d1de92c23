using ChangeDetection.Activity;
using ChangeDetection.Activity.Tracks;
using ChangeDetection.Formats.Files;
using ChangeDetection.Media.Video;
using ChangeDetection.Review.Overlay;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;

namespace ChangeDetection.Review.Clips;

/// <summary>Writes a video of a stored track, with a box on its object.</summary>
internal static class TrackFilm
{
    /// <param name="output">The file to write.</param>
    /// <param name="path">The track's.</param>
    /// <param name="parts">
    /// The footage, in order, each with the frames to show and their times on the path's clock.
    /// </param>
    /// <param name="cancel">Stops the work.</param>
    public static void Write(
        string output,
        IReadOnlyList<PathPoint> path,
        IReadOnlyList<(Footage Footage, List<(Snapshot Frame, double Time)> Frames)> parts,
        CancellationToken cancel)
    {
        var format = parts[0].Footage.Info with { Size = VideoEncoder.EvenSize(parts[0].Footage.Info.Size) };
        using var file = new PendingFile(output);
        using var canvas = new Canvas(format.Size);
        using var encoder = new VideoEncoder(file.TemporaryPath, format);
        var (origin, last, next) = (parts[0].Frames[0].Time, double.NegativeInfinity, 0);
        foreach (var (footage, frames) in parts)
        {
            using var seeker = new FrameSeeker(footage, format.Size);
            foreach (var (frame, time) in frames.Where(each => each.Time > last))
            {
                cancel.ThrowIfCancellationRequested();
                seeker.Read(frame, canvas.Pixels);
                while (next < path.Count && path[next].Time < time)
                {
                    next++;
                }

                if (next > 0 && next < path.Count)
                {
                    var box =
                        path[next - 1].Towards(path[next], time).Box.Scaled(format.Size.Width, format.Size.Height);
                    var outline = new Rect2d(box.X, box.Y, box.Width, box.Height);
                    OverlayPainter.MarkCulprit(canvas, outline, new Look(format.Size).Line);
                }

                encoder.Write(canvas.Pixels, (last = time) - origin);
            }
        }

        encoder.Finish();
        file.Commit();
    }
}
