using System.Numerics;
using OpenCvSharp;

namespace ChangeDetection.Vision.Objects;

/// <summary>
/// The foreground that came all at once. Objects come in at an edge or from where they were, a little in each frame.
/// A damaged picture, a lamp or a flash does neither.
/// </summary>
internal sealed class SuddenForeground(Size size, DoubtSettings settings) : IDisposable
{
    // In seconds: the unit in which each pixel's time is counted.
    private const float Tick = 0.025f;

    // In working pixels: further than the flow can follow.
    private const float Reach = 32;

    private readonly Plane<byte> _before = new(size);
    private readonly Plane<byte> _fresh = new(size);
    private readonly Plane<byte> _ticksLeft = new(size);
    private readonly Mat _margin = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(5, 5));
    private readonly BlobFinder _finder = new();
    private bool _isEmpty = true;

    /// <summary>Takes a frame's whole foreground.</summary>
    /// <param name="foreground">The mask.</param>
    /// <param name="seconds">The time since the frame before; null if there was none.</param>
    public void Update(Plane<byte> foreground, float? seconds)
    {
        if (!_isEmpty)
        {
            Cv2.Dilate(foreground.Mat, _fresh.Mat, _margin);
            Cv2.BitwiseAnd(_ticksLeft.Mat, _fresh.Mat, _ticksLeft.Mat);
            Cv2.Subtract(_ticksLeft.Mat, Scalar.All(Math.Ceiling(seconds / Tick ?? 255)), _ticksLeft.Mat);
            _isEmpty = Cv2.CountNonZero(_ticksLeft.Mat) == 0;
        }

        if (seconds <= settings.LongestStep)
        {
            Cv2.Subtract(foreground.Mat, _before.Mat, _fresh.Mat);
            var least = (int)(settings.LeastSudden * _fresh.Pixels.Length);
            foreach (var blob in _finder.Find(_fresh, least).Where(CameFromNowhere))
            {
                blob.Paint(_ticksLeft, (byte)(settings.Probation / Tick));
                _isEmpty = false;
            }
        }

        foreground.Pixels.CopyTo(_before.Pixels, 0);
    }

    /// <summary>Cuts a line round it in a mask, so that it and whoever it touches are not one blob.</summary>
    public void Separate(Plane<byte> mask)
    {
        if (!_isEmpty)
        {
            Cv2.Threshold(_ticksLeft.Mat, _fresh.Mat, 0, 255, ThresholdTypes.Binary);
            using var rim = _fresh.Mat.Dilate(null);
            Cv2.Subtract(rim, _fresh.Mat, rim);
            Cv2.Subtract(mask.Mat, rim, mask.Mat);
        }
    }

    /// <summary>The share of a blob that is part of it.</summary>
    public float ShareOf(Blob blob)
    {
        var count = 0;
        foreach (var run in _isEmpty ? [] : blob.Runs)
        {
            count += run.Length - _ticksLeft.Row(run.Y)[run.Start..run.End].Count((byte)0);
        }

        return (float)count / Math.Max(1, blob.Area);
    }

    public void Dispose() =>
        Array.ForEach<IDisposable>([_before, _fresh, _ticksLeft, _margin], part => part.Dispose());

    private bool CameFromNowhere(Blob blob)
    {
        var (view, box) = (new Extent(default, new Vector2(size.Width, size.Height)), blob.Extent);
        var isAtEdge = box.ShareIn(view.Grown(-view.Size / 20)) < 1;
        if (isAtEdge && box.Size.X < size.Width / 2f)
        {
            return false;
        }

        var around = box.Grown(new Vector2(Math.Min(Reach, Math.Max(box.Size.X, box.Size.Y)))).Meet(view);
        var earlier = 0;
        for (var y = (int)around.Min.Y; y < around.Max.Y; y++)
        {
            earlier += _before.Row(y)[(int)around.Min.X..(int)around.Max.X].Count(byte.MaxValue);
        }

        return 2 * earlier < blob.Area;
    }
}
