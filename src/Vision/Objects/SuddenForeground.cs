using System.Numerics;
using OpenCvSharp;

namespace ChangeDetection.Vision.Objects;

/// <summary>
/// The parts of the frame that turned into foreground all at once. Objects come in at an edge or from where they were,
/// a little in each frame. A damaged picture, a lamp or a flash does neither.
/// </summary>
internal sealed class SuddenForeground(Size size, DoubtSettings settings) : IDisposable
{
    // In working pixels: further than the flow can follow, and the margin that boxes are given.
    private const float Reach = 32;
    private const int Margin = 2;

    // In seconds: about the time from one keyframe to the next.
    private const double Mending = 2;

    // In working pixels: pieces this close came for one reason. Pictures are coded, and damaged, in rows.
    private static readonly Vector2 Gap = new(24, 8);

    private readonly Extent _view = new(default, new Vector2(size.Width, size.Height));
    private readonly Plane<byte> _before = new(size);
    private readonly Plane<byte> _fresh = new(size);
    private readonly Plane<byte> _gone = new(size);
    private readonly Plane<byte> _came = new(size);
    private readonly BlobFinder _finder = new();
    private readonly List<Zone> _zones = [];
    private double _time;
    private double _lastZone = double.NegativeInfinity;

    /// <summary>In working pixels: that of the boxes round them.</summary>
    public float Area => _zones.Sum(zone => zone.Box.Area);

    /// <summary>
    /// Whether there are such parts while most of what was there has stayed, as it would not after a cut.
    /// </summary>
    public bool IsOverlaid { get; private set; }

    /// <summary>Whether there have been such parts so lately that damage would not have been mended yet.</summary>
    public bool IsRecent => _time - _lastZone < Mending;

    private int Least => (int)(settings.LeastSudden * _view.Area);

    /// <summary>Takes a frame's whole foreground.</summary>
    /// <param name="foreground">The mask.</param>
    /// <param name="seconds">The time since the mask before; null if there was none.</param>
    /// <param name="step">The time since the frame before, which may have been passed over as quiet.</param>
    /// <param name="expected">Where objects that are already followed should now be.</param>
    public void Update(Plane<byte> foreground, float? seconds, float? step, IEnumerable<Extent> expected)
    {
        _time += seconds ?? 0;
        _zones.RemoveAll(zone => _time > zone.Until || Count(foreground, zone.Box) < zone.Least);
        if (_zones is [])
        {
            Array.Clear(_came.Pixels);
        }
        else
        {
            Cv2.BitwiseAnd(_came.Mat, foreground.Mat, _came.Mat);
        }

        if (step <= settings.LongestStep)
        {
            Cv2.Subtract(foreground.Mat, _before.Mat, _fresh.Mat);
            Cv2.Subtract(_before.Mat, foreground.Mat, _gone.Mat);
            foreach (var box in expected)
            {
                Outline(_fresh, box.Grown(new Vector2(Margin)), Scalar.Black, thickness: -1);
            }

            var boxes = Joined(_finder.Find(_fresh, Least / 4).Select(blob => blob.Extent)).FindAll(CameFromNowhere);

            if (boxes is not [var only] || !MayHaveRunIn(only))
            {
                _zones.AddRange(boxes.Select(box =>
                    new Zone(box, Count(_before, box) + (Count(_fresh, box) / 3), _time + settings.Probation)));
                Cv2.BitwiseOr(_came.Mat, boxes is [] ? _came.Mat : _fresh.Mat, _came.Mat);
            }
        }

        _lastZone = _zones is [] ? _lastZone : _time;
        IsOverlaid = _zones is not [] && 2 * Cv2.CountNonZero(_gone.Mat) <= Cv2.CountNonZero(_before.Mat);
        foreground.Pixels.CopyTo(_before.Pixels, 0);
    }

    /// <summary>Cuts a line round each part in a mask, so that it and whoever it touches are not one blob.</summary>
    public void Separate(Plane<byte> mask)
    {
        if (_zones is [])
        {
            return;
        }

        // Whoever crosses the line where nothing came must stay whole.
        _gone.Mat.SetTo(Scalar.Black);
        _zones.ForEach(zone => Outline(_gone, zone.Box, Scalar.White, thickness: 1));
        Cv2.Dilate(_came.Mat, _fresh.Mat, null, iterations: 4 * Margin);
        Cv2.BitwiseAnd(_gone.Mat, _fresh.Mat, _gone.Mat);
        Cv2.Subtract(mask.Mat, _gone.Mat, mask.Mat);
    }

    /// <summary>The share of a box that lies in such parts.</summary>
    public float ShareOf(Extent box) => _zones is [] ? 0 : Math.Min(1, _zones.Sum(zone => box.ShareIn(zone.Box)));

    public void Dispose() => Array.ForEach([_before, _fresh, _gone, _came], plane => plane.Dispose());

    private static void Outline(Plane<byte> mask, Extent box, Scalar value, int thickness) =>
        mask.Mat.Rectangle(new Point(box.Min.X - 1, box.Min.Y - 1), new Point(box.Max.X, box.Max.Y), value, thickness);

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
        foreach (var piece in pieces.Select(each => each.Grown(new Vector2(Margin)).Meet(_view)))
        {
            var near = boxes.FindAll(box => box.Grown(Gap).Meet(piece).Area > 0);
            boxes.RemoveAll(near.Contains);
            boxes.Add(near.Aggregate(piece, (a, b) => a.Join(b)));
        }

        return boxes;
    }

    // One thing may run in at an edge, but not far, or all along it.
    private bool MayHaveRunIn(Extent box)
    {
        var depth = Vector2.Min(box.Max, _view.Max - box.Min);
        return Math.Min(depth.X, depth.Y) < 2 * Reach
            && box.ShareIn(_view.Grown(-_view.Size / 20)) < 1
            && 2 * box.Size.X <= size.Width;
    }

    private bool CameFromNowhere(Extent box)
    {
        var around = box.Grown(Vector2.Min(new Vector2(Reach), box.Size + new Vector2(Gap.Y))).Meet(_view);
        var leapt = 2 * Count(_gone, box.Grown(new Vector2(Reach)).Meet(_view));
        return Count(_fresh, box) >= Math.Max(Math.Max(Least, leapt), Count(_before, around));
    }

    /// <param name="Box">Where it is.</param>
    /// <param name="Least">With fewer pixels of foreground in it, it has gone.</param>
    /// <param name="Until">When it has lasted long enough to be believed.</param>
    private readonly record struct Zone(Extent Box, int Least, double Until);
}
