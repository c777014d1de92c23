using System.Numerics;
using System.Runtime.Intrinsics;
using ChangeDetection.Vision.Foreground;
using static ChangeDetection.Vision.ByteLanes;

namespace ChangeDetection.Vision.Flow;

/// <summary>
/// The Laplacian of the foreground in a patch of 8 by 8 pixels. An object takes it along. A blur or a glare that passes
/// over the object moves only the coarse brightness, which is what the flow then follows.
/// </summary>
/// <param name="frame">The frame.</param>
/// <param name="before">The frame before.</param>
/// <param name="view">The empty view, which says what is foreground.</param>
/// <param name="left">The patch's first column, at least <see cref="Focus.Reach"/> from the border.</param>
/// <param name="top">Its first row, likewise.</param>
internal readonly struct FineDetail(Plane<byte> frame, float[] before, LumaModel view, int left, int top)
{
    private const int Side = 8;
    private const int Reach = Focus.Reach;

    // Correlations that account for a tenth of the variance, and for half of it.
    private const float Unrelated = 0.3f;
    private const float Same = 0.7f;

    // In pixels a frame: under a motion this quick, what is behind may itself have moved by a pixel.
    private const float Quick = 4;

    /// <summary>Whether the detail did not come with a motion, but was about where it is now.</summary>
    public bool StaysBehind(Vector2 motion)
    {
        if (Correlation((int)MathF.Round(motion.X), (int)MathF.Round(motion.Y)) is not < Unrelated)
        {
            return false;
        }

        var most = motion.Length() > Quick ? 1 : 0;
        for (var down = -most; down <= most; down++)
        {
            for (var across = -most; across <= most; across++)
            {
                if (Correlation(across, down) > Same)
                {
                    return true;
                }
            }
        }

        return false;
    }

    // With the detail of the frame before, moved by so much. Null if that lay outside the frame.
    private float? Correlation(int across, int down)
    {
        var (x, y, width, now) = (left - across, top - down, frame.Width, frame.Pixels);
        if (Math.Min(x, y) < Reach || x > width - Side - Reach || y > frame.Height - Side - Reach)
        {
            return null;
        }

        Vector256<float> both = default, ofNow = default, ofBefore = default;
        for (var row = 0; row < Side; row++)
        {
            var (i, j) = (((top + row) * width) + left, ((y + row) * width) + x);
            var level = Widen(now, i);
            var isForeground = Vector256.GreaterThan(
                Vector256.Abs(level - Vector256.Create(view.Expected, i)), Vector256.Create(view.Tolerance, i));
            var a = isForeground & ((4 * level) - Widen(now, i - Reach) - Widen(now, i + Reach)
                - Widen(now, i - (Reach * width)) - Widen(now, i + (Reach * width)));
            var b = isForeground & ((4 * Before(j)) - Before(j - Reach) - Before(j + Reach)
                - Before(j - (Reach * width)) - Before(j + (Reach * width)));
            (both, ofNow, ofBefore) = (both + (a * b), ofNow + (a * a), ofBefore + (b * b));
        }

        return (Vector256.Sum(both) + 1) / MathF.Sqrt((Vector256.Sum(ofNow) + 1) * (Vector256.Sum(ofBefore) + 1));
    }

    private Vector256<float> Before(int pixel) => Vector256.Create(before, pixel);
}
