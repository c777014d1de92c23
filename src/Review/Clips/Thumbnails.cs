using ChangeDetection.Activity;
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

    private readonly List<Peak> _peaks = [];
    private readonly EventFolder _files = new(Path.Combine(folder, FolderName), Extension);

    /// <summary>Takes each frame, with the position in events.json of each of its events.</summary>
    public void Add(FrameResult result, int[] positions)
    {
        foreach (var (position, now) in positions.Zip(result.Events))
        {
            var peak = new Peak(result.Snapshot, now.Objects, now.Lead?.Score ?? 0) { Why = now.Lead?.Why };
            if (position == _peaks.Count)
            {
                _peaks.Add(peak);
            }
            else if (peak.Merit.CompareTo(_peaks[position].Merit) > 0)
            {
                _peaks[position] = peak;
            }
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
        var clean = new byte[canvas.Pixels.Length];
        foreach (var (index, peak) in _peaks.Index().OrderBy(each => each.Item.Snapshot.Frame))
        {
            cancel.ThrowIfCancellationRequested();
            frames.Read(peak.Snapshot, clean);
            clean.CopyTo(canvas.Pixels, 0);
            var boxes = peak.Objects.Select(seen => seen.Box.Scaled(across, down))
                .Select(box => new Rect2d(box.X, box.Y, box.Width, box.Height));
            using var nearest = NearestPicture.For(peak.Why, clip.View);
            File.WriteAllBytes(_files[index], Draw(canvas, [.. boxes], nearest));
        }
    }

    /// <summary>Marks the boxes on the canvas, and returns the picture closed in on them.</summary>
    /// <param name="canvas">It holds the frame.</param>
    /// <param name="boxes">In its pixels.</param>
    /// <param name="nearest">If given, it takes the right half.</param>
    public static byte[] Draw(Canvas canvas, Rect2d[] boxes, Mat? nearest = null)
    {
        var whole = new Rect2d(0, 0, canvas.Size.Width, canvas.Size.Height);
        var size = nearest is null ? Size : Size with { Width = Size.Width / 2 };
        var crop =
            Crop(boxes.DefaultIfEmpty(whole).Aggregate(Rect2d.Union), canvas.Size, (double)size.Width / size.Height);
        foreach (var box in boxes)
        {
            OverlayPainter.MarkCulprit(canvas, box, 1.5 * crop.Width / size.Width);
        }

        using var picture = canvas.ToPicture();
        using var part = new Mat(picture, crop);
        using var small = part.Resize(size, interpolation: InterpolationFlags.Area);
        if (nearest is not null)
        {
            using var beside = NearestPicture.Captioned(nearest, size);
            Cv2.HConcat(small, beside, small);
        }

        return small.ImEncode(Extension, new ImageEncodingParam(ImwriteFlags.JpegQuality, 82));
    }

    private static Rect Crop(Rect2d subject, Size frame, double aspect)
    {
        var widest = Math.Min(frame.Width, frame.Height * aspect);
        var wanted = Surroundings * Math.Max(subject.Width, subject.Height * aspect);
        var width = Math.Clamp(wanted, LeastShare * widest, widest);
        var size = new Size(width, Math.Max(1, width / aspect));
        var corner = new Point(
            Math.Clamp(subject.X + ((subject.Width - size.Width) / 2), 0, frame.Width - size.Width),
            Math.Clamp(subject.Y + ((subject.Height - size.Height) / 2), 0, frame.Height - size.Height));
        return new Rect(corner, size);
    }

    private sealed record Peak(Snapshot Snapshot, IReadOnlyList<SeenObject> Objects, double Score)
    {
        public Explanation? Why { get; init; }

        // A score often peaks as its object leaves the view, when there is little of it left to see.
        public (bool IsInView, double Score) Merit =>
            (Objects is [{ Measures.IsAtEdge: false }, ..] && !Snapshot.IsCarried, Score);
    }
}
