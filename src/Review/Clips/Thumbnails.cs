using ChangeDetection.Activity.Alarms;
using ChangeDetection.Media.Video;
using ChangeDetection.Review.Overlay;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;

namespace ChangeDetection.Review.Clips;

/// <summary>Writes thumbnails/: each event at its worst, closed in on the objects responsible.</summary>
internal sealed class Thumbnails(string folder, DrawnFootage clip)
{
    public const string FolderName = "thumbnails";
    public const string Extension = ".jpg";

    // The crop is so many times the objects' extent, and at least this share of the frame, to show where they are.
    private const double Surroundings = 2.2;
    private const double LeastShare = 0.35;

    // Frames are brought to this height, at which the closest crop needs no enlarging.
    private const int FrameHeight = 576;

    private static readonly Size Size = new(320, 200);

    private readonly List<FrameResult> _peaks = [];
    private readonly EventFolder _files = new(Path.Combine(folder, FolderName), Extension);

    public void Add(FrameResult result, int eventIndex)
    {
        if (eventIndex == _peaks.Count)
        {
            _peaks.Add(result);
        }
        else if (result.Alarm is not null && Merit(result).CompareTo(Merit(_peaks[eventIndex])) > 0)
        {
            _peaks[eventIndex] = result;
        }
    }

    public void Finish(CancellationToken cancel)
    {
        var info = clip.Footage.Info;
        var size = VideoEncoder.EvenSize(new Size(FrameHeight * info.Aspect, FrameHeight));
        var across = clip.ToSource.Across * size.Width / info.Size.Width;
        var down = clip.ToSource.Down * size.Height / info.Size.Height;
        using var frames = new FrameSeeker(clip.Footage, size);
        using var canvas = new Canvas(size);
        foreach (var (index, peak) in _peaks.Index())
        {
            cancel.ThrowIfCancellationRequested();
            frames.Read(peak.Snapshot, canvas.Pixels);
            var boxes = peak.Alarm!.Objects.Select(seen => seen.Box.Scaled(across, down))
                .Select(box => new Rect2d(box.X, box.Y, box.Width, box.Height));
            File.WriteAllBytes(_files[index], Draw(canvas, [.. boxes]));
        }
    }

    // A score often peaks as its object leaves the view, when there is little of it left to see.
    private static (bool IsInView, double Score) Merit(FrameResult result) =>
        (result.Alarm!.Objects is [{ Appearance.IsAtEdge: false }, ..] && !result.Snapshot.IsCarried, result.Score);

    private static byte[] Draw(Canvas canvas, Rect2d[] boxes)
    {
        var whole = new Rect2d(0, 0, canvas.Size.Width, canvas.Size.Height);
        var crop = Crop(boxes.DefaultIfEmpty(whole).Aggregate(Rect2d.Union), canvas.Size);
        foreach (var box in boxes)
        {
            OverlayPainter.MarkCulprit(canvas, box, 1.5 * crop.Width / Size.Width);
        }

        using var picture = canvas.ToPicture();
        using var part = new Mat(picture, crop);
        using var small = part.Resize(Size, interpolation: InterpolationFlags.Area);
        return small.ImEncode(Extension, new ImageEncodingParam(ImwriteFlags.JpegQuality, 82));
    }

    private static Rect Crop(Rect2d subject, Size frame)
    {
        var aspect = (double)Size.Width / Size.Height;
        var widest = Math.Min(frame.Width, frame.Height * aspect);
        var wanted = Surroundings * Math.Max(subject.Width, subject.Height * aspect);
        var width = Math.Clamp(wanted, LeastShare * widest, widest);
        var size = new Size(width, Math.Max(1, width / aspect));
        var corner = new Point(
            Math.Clamp(subject.X + ((subject.Width - size.Width) / 2), 0, frame.Width - size.Width),
            Math.Clamp(subject.Y + ((subject.Height - size.Height) / 2), 0, frame.Height - size.Height));
        return new Rect(corner, size);
    }
}
