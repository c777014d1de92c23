using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Results;
using ChangeDetection.Media.Video;
using ChangeDetection.Review.Overlay;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;
using static System.FormattableString;

namespace ChangeDetection.Review.Clips;

/// <summary>
/// Writes moments/: a picture and a short video of each moment that is shown though it raised no alarm.
/// </summary>
internal static class MomentFilms
{
    private const string FolderName = "moments";

    // In seconds either side of the peak. The objects' boxes are known for that frame alone.
    private const double Marked = 0.2;

    /// <summary>Its path within the clip's folder.</summary>
    public static string NameOf(Moment moment, string extension) =>
        Invariant($"{FolderName}/frame-{moment.Frame:000000}{extension}");

    /// <summary>Removes the files of moments that are no longer shown, or are older than the clip's results.</summary>
    public static void RemoveAllBut(IEnumerable<Moment> shown, ClipResult clip)
    {
        if (new DirectoryInfo(Path.Combine(clip.Folder, FolderName)) is not { Exists: true } folder)
        {
            return;
        }

        var scored = File.GetLastWriteTimeUtc(Path.Combine(clip.Folder, ScoresFile.Name));
        var kept = shown.Select(moment => Path.GetFileName(NameOf(moment, ""))).ToHashSet();
        foreach (var file in folder.GetFiles("frame-*"))
        {
            var name = Path.GetFileNameWithoutExtension(file.Name);
            var isOurs = file.Extension is Thumbnails.Extension or IncidentFilm.Extension
                && name["frame-".Length..].All(char.IsAsciiDigit);
            if (isOurs && (!kept.Contains(name) || file.LastWriteTimeUtc < scored))
            {
                file.Delete();
            }
        }
    }

    /// <summary>Writes a moment's files, unless they are there.</summary>
    /// <param name="moment">The moment.</param>
    /// <param name="folder">Its clip's folder of results.</param>
    /// <param name="footage">That clip.</param>
    /// <param name="times">The time of each of its frames.</param>
    /// <param name="cancel">Stops the work.</param>
    public static void Write(
        Moment moment, string folder, Func<Footage> footage, Func<double[]> times, CancellationToken cancel)
    {
        var video = Path.Combine(folder, NameOf(moment, IncidentFilm.Extension));
        if (File.Exists(video))
        {
            return;
        }

        var source = footage();
        var format = source.Info with { Size = VideoEncoder.EvenSize(source.Info.Size) };
        var boxes = Array.ConvertAll(moment.Boxes, box => new Rect2d(box[0], box[1], box[2], box[3]));
        var shown = times().Index().Where(frame => Math.Abs(frame.Item - moment.Time) <= IncidentFilm.Margin).ToList();
        using var file = new PendingFile(video);
        using var frames = new FrameSeeker(source, format.Size);
        using var canvas = new Canvas(format.Size);
        using var encoder = new VideoEncoder(file.TemporaryPath, format);
        foreach (var (frame, time) in shown)
        {
            cancel.ThrowIfCancellationRequested();
            frames.Read(new Snapshot(frame, time, []), canvas.Pixels);
            if (frame == moment.Frame)
            {
                var picture = Thumbnails.Draw(canvas, boxes);
                PendingFile.Write(
                    Path.Combine(folder, NameOf(moment, Thumbnails.Extension)), stream => stream.Write(picture));
            }
            else if (Math.Abs(time - moment.Time) <= Marked)
            {
                Array.ForEach(boxes, box => OverlayPainter.MarkCulprit(canvas, box, format.Size.Height / 360.0));
            }

            encoder.Write(canvas.Pixels, time - shown[0].Item);
        }

        encoder.Finish();
        file.Commit();
    }
}
