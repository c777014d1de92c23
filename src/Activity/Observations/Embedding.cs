using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace ChangeDetection.Activity;

/// <summary>
/// What a pretrained network makes of an object's picture. An object has a new one about once a second.
/// </summary>
[InlineArray(Length)]
internal struct Embedding
{
    public const int Length = 256;

    /// <summary>The name of the feature that comes with it: the picture itself, as a small JPEG file.</summary>
    public const string Thumbnail = "thumbnail";

    private byte _first;

    public static Feature<Embedding> Feature { get; } = new("embedding");

    /// <summary>The same direction at length 1, so that a dot product is a cosine.</summary>
    public static float[] Direction(ReadOnlySpan<byte> embedding)
    {
        var direction = new float[embedding.Length];
        TensorPrimitives.ConvertTruncating(embedding, direction.AsSpan());
        TensorPrimitives.Divide(direction, Math.Max(1, TensorPrimitives.Norm<float>(direction)), direction);
        return direction;
    }
}
