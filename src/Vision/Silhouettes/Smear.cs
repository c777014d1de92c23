using System.Numerics.Tensors;

namespace ChangeDetection.Vision.Silhouettes;

/// <summary>
/// Finds the rows that a decoder has made up for want of data, by drawing the last good one down to the bottom. No
/// real picture has detail across and none at all down.
/// </summary>
internal static class Smear
{
    // In rows: how far apart those that are compared are, and the fewest that make a smear.
    private const int Step = 4;
    private const int Fewest = 16;

    // In grey levels: the mean change down that compression leaves in a smear, and the least that a real view has.
    private const float Flat = 0.5f;
    private const float Textured = 2;

    /// <summary>Paints the empty view over such rows, and returns the first of them, or the height.</summary>
    public static int Remove(Plane<byte> luma, float[] view)
    {
        var width = luma.Width;
        var (top, texture) = (luma.Height - 1, 0f);
        for (; top >= Step && Change(luma.Row(top), luma.Row(top - Step)) < Flat; top -= Step)
        {
            for (var i = top * width; i < (top + 1) * width; i++)
            {
                texture += Math.Abs(view[i] - view[i - (Step * width)]) / width;
            }
        }

        var rows = luma.Height - 1 - top;
        if (rows < Fewest || texture < Textured * rows / Step)
        {
            return luma.Height;
        }

        top = Math.Max(0, top - Step);
        TensorPrimitives.ConvertSaturating<float, byte>(view.AsSpan(top * width), luma.Pixels.AsSpan(top * width));
        return top;
    }

    private static float Change(ReadOnlySpan<byte> a, ReadOnlySpan<byte> b)
    {
        var sum = 0;
        for (var x = 0; x < a.Length; x++)
        {
            sum += Math.Abs(a[x] - b[x]);
        }

        return (float)sum / a.Length;
    }
}
