using System.Numerics;
using OpenCvSharp;

namespace ChangeDetection.Vision.Objects;

/// <summary>
/// The parts of the frame that turned into foreground all at once. Objects come in at an edge or from where they were,
/// a little in each frame. A damaged picture, a lamp or a flash does neither.
/// </summary>
internal sealed class SuddenForeground(Size size, DoubtSettings settings) : IDisposable
{
    // In working pixels: further than the flow can follow.
    private const float Reach = 32;

    // In working pixels: pieces this close came for one reason. Pictures are coded, and damaged, in rows.
    private static readonly Vector2 Gap = new(24, 8);

    private readonly Extent _view = new(default, new Vector2(size.Width, size.Height));
    private readonly Plane<byte> _before = new(size);
    private readonly Plane<byte> _fresh = new(size);
    private readonly BlobFinder _finder = new();
    private readonly List<Zone> _zones = [];
    private double _time;

    private int Least => (int)(settings.LeastSudden * _view.Area);

    /// <summary>Takes a frame's whole foreground.</summary>
    /// <param name="foreground">The mask.</param>
    /// <param name="seconds">The time since the frame before; null if there was none.</param>
    public void Update(Plane<byte> foreground, float? seconds)
    {
        _time += seconds ?? 0;
        _zones.RemoveAll(zone => _time > zone.Until || Count(foreground, zone.Box) < zone.Least);
        if (seconds <= settings.LongestStep)
        {
            Cv2.Subtract(foreground.Mat, _before.Mat, _fresh.Mat);
            var boxes = Joined(_finder.Find(_fresh, Least / 4).Select(blob => blob.Extent)).FindAll(CameFromNowhere);

            // One thing may run in at an edge, but not in several places at once, or all along it.
            if (boxes is not [var only] || only.ShareIn(_view.Grown(-_view.Size / 20)) == 1 || 2 * only.Size.X > size.Width)
            {
                _zones.AddRange(boxes.Select(box =>
                    new Zone(box, Count(_before, box) + (Count(_fresh, box) / 3), _time + settings.Probation)));
            }
        }

        foreground.Pixels.CopyTo(_before.Pixels, 0);
    }

    /// <summary>Cuts a line round each part in a mask, so that it and whoever it touches are not one blob.</summary>
    public void Separate(Plane<byte> mask)
    {
        foreach (var (min, max) in _zones.Select(zone => zone.Box))
        {
            Cv2.Rectangle(mask.Mat, new Point(min.X - 1, min.Y - 1), new Point(max.X, max.Y), Scalar.Black);
        }
    }

    /// <summary>The share of a box that lies in such parts.</summary>
    public float ShareOf(Extent box) => _zones is [] ? 0 : Math.Min(1, _zones.Sum(zone => box.ShareIn(zone.Box)));

    public void Dispose() => Array.ForEach([_before, _fresh], plane => plane.Dispose());

    private static int Count(Plane<byte> mask, Extent box)
    {
        var count = 0;
        for (var y = (int)box.Min.Y; y < box.Max.Y; y++)
        {
            count += mask.Row(y)[(int)box.Min.X..(int)box.Max.X].Count(byte.MaxValue);
        }

        return count;
    }

    private List<Extent> Joined(IEnumerable<Extent> pieces)
    {
        var boxes = new List<Extent>();
        foreach (var piece in pieces.Select(each => each.Grown(new Vector2(2)).Meet(_view)))
        {
            var near = boxes.FindAll(box => box.Grown(Gap).Meet(piece).Area > 0);
            boxes.RemoveAll(near.Contains);
            boxes.Add(near.Aggregate(piece, (a, b) => a.Join(b)));
        }

        return boxes;
    }

    private bool CameFromNowhere(Extent box)
    {
        var around = box.Grown(Vector2.Min(new Vector2(Reach), box.Size + new Vector2(Gap.Y))).Meet(_view);
        return Count(_fresh, box) >= Math.Max(Least, Count(_before, around));
    }

    /// <param name="Box">Where it is.</param>
    /// <param name="Least">With fewer pixels of foreground in it, it has gone.</param>
    /// <param name="Until">When it has lasted long enough to be believed.</param>
    private readonly record struct Zone(Extent Box, int Least, double Until);
}
