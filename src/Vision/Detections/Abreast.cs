using System.Numerics.Tensors;

namespace ChangeDetection.Vision.Detections;

/// <summary>
/// Counts those who walk side by side in one region. Each makes a column of foreground about as high as the whole,
/// and between two heads it is much lower. A vehicle has no such necks, and a bicycle has one high column.
/// </summary>
internal static class Abreast
{
    // Of the highest column: the least that makes another member, and the most that lies between two.
    private const float Tall = 0.75f;
    private const float Neck = 0.65f;

    public static int Count(Plane<byte> mask, Extent extent)
    {
        var (left, width) = ((int)extent.Min.X, (int)extent.Size.X);
        Span<int> tops = stackalloc int[width];
        Span<int> heights = stackalloc int[width];
        for (var y = (int)extent.Min.Y; y < extent.Max.Y; y++)
        {
            var row = mask.Row(y).Slice(left, width);
            for (var x = 0; x < width; x++)
            {
                if (row[x] != 0)
                {
                    tops[x] = heights[x] == 0 ? y : tops[x];
                    heights[x] = y + 1 - tops[x];
                }
            }
        }

        var highest = TensorPrimitives.Max<int>(heights);
        var (count, isInside) = (0, false);
        foreach (var height in heights)
        {
            var wasInside = isInside;
            isInside = height > (isInside ? Neck : Tall) * highest;
            count += isInside && !wasInside ? 1 : 0;
        }

        return Math.Max(1, count);
    }
}
