using OpenCvSharp;

namespace ChangeDetection.Vision.Views;

/// <summary>What the empty view looks like under an object's feet, which tells paving from lawn.</summary>
internal sealed class GroundMap
{
    // In working pixels: wide enough to average out joints and markings.
    private static readonly Size Patch = new(9, 5);

    private readonly Size _size;
    private readonly byte[] _levels;
    private readonly float[] _shares = new float[256];

    /// <param name="background">The empty view.</param>
    /// <param name="tolerance">In grey levels: the difference within which two grounds are alike.</param>
    public GroundMap(Background background, int tolerance)
    {
        _size = new Size(background.Width, background.Height);
        using var plane = new Plane<byte>(_size);
        background.Level.CopyTo(plane.Pixels, 0);
        Cv2.Blur(plane.Mat, plane.Mat, Patch);
        _levels = [.. plane.Pixels];
        var counts = new int[_shares.Length];
        Array.ForEach(_levels, level => counts[level]++);
        for (var level = 0; level < counts.Length; level++)
        {
            var alike = counts.Take(Math.Max(0, level - tolerance)..(level + tolerance + 1));
            _shares[level] = (float)alike.Sum() / _levels.Length;
        }
    }

    /// <summary>The grey level at the foot of a box, and the share of the view that is like it.</summary>
    public (byte Level, float Share) Under(Extent box)
    {
        var x = Math.Clamp((int)box.Middle.X, 0, _size.Width - 1);
        var y = Math.Clamp((int)box.Max.Y, 0, _size.Height - 1);
        var level = _levels[(y * _size.Width) + x];
        return (level, _shares[level]);
    }
}
