using System.Numerics.Tensors;

namespace ChangeDetection.Vision.Objects;

/// <summary>The pixels that have been foreground in every frame since the watch began.</summary>
internal sealed class AnchoredForeground(int width, int height)
{
    private readonly byte[] _pixels = new byte[width * height];

    public void Update(Plane<byte> foreground, bool isFirst)
    {
        if (isFirst)
        {
            foreground.Pixels.CopyTo(_pixels, 0);
        }

        TensorPrimitives.BitwiseAnd<byte>(_pixels, foreground.Pixels, _pixels);
    }

    public int CountIn(Extent box)
    {
        var (count, left, right) = (0, Math.Max(0, (int)box.Min.X), Math.Min(width, (int)box.Max.X));
        for (var y = Math.Max(0, (int)box.Min.Y); y < Math.Min(height, box.Max.Y) && left < right; y++)
        {
            count += _pixels.AsSpan((y * width) + left, right - left).Count(byte.MaxValue);
        }

        return count;
    }

    /// <summary>The share of a blob that is among them.</summary>
    public float ShareOf(Blob blob) => blob.ShareIn(_pixels, width);
}
