using System.Numerics.Tensors;

namespace ChangeDetection.Activity.Tracks;

/// <summary>Sums up how one object looks, from the embeddings that it has had.</summary>
internal sealed class Portrait
{
    // A box whose area is further from the median than by this factor holds others too, or only a part.
    private const double UsualArea = 1.5;

    private readonly List<(float[] Direction, byte[]? Picture, double Area)> _looks = [];

    public void Add(SeenObject seen)
    {
        if (seen.Features.Get(Embedding.Feature) is { } embedding)
        {
            _looks.Add((Embedding.Direction(embedding), seen.Features.Get(Embedding.Thumbnail), seen.Box.Area));
        }
    }

    /// <summary>
    /// The mean of its usual looks, scaled to fill a byte, and the picture nearest to that; null for none.
    /// </summary>
    public (byte[] Appearance, byte[]? Thumbnail)? Finish()
    {
        var median = _looks.Select(look => look.Area).Order().ElementAtOrDefault(_looks.Count / 2);
        var usual = _looks.FindAll(look => look.Area <= UsualArea * median && median <= UsualArea * look.Area);
        var sum = new float[Embedding.Length];
        usual.ForEach(look => TensorPrimitives.Add(sum, look.Direction, sum));
        return sum.Max() is > 0 and var most
            ? (
                Array.ConvertAll(sum, value => (byte)MathF.Round(byte.MaxValue * value / most)),
                usual.MaxBy(look => TensorPrimitives.Dot<float>(look.Direction, sum)).Picture)
            : null;
    }
}
