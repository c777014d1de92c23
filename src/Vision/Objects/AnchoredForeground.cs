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

    /// <summary>The share of a blob that is among them.</summary>
    public float ShareOf(Blob blob)
    {
        var count = 0;
        foreach (var run in blob.Runs)
        {
            count += _pixels.AsSpan((run.Y * width) + run.Start, run.Length).Count(byte.MaxValue);
        }

        return (float)count / Math.Max(1, blob.Area);
    }
}
