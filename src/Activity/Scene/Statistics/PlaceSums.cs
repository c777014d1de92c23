namespace ChangeDetection.Activity.Scene;

/// <summary>The stored form of <see cref="PlaceMoments"/>: the sufficient statistics at each grid point.</summary>
/// <param name="Weight">The sum of the weights.</param>
/// <param name="Sum">The weighted sum of the values. Empty, like the next, for a plain count.</param>
/// <param name="Squares">The weighted sum of their squares.</param>
internal sealed record PlaceSums(float[] Weight, float[] Sum, float[] Squares)
{
    public static PlaceSums operator +(PlaceSums a, PlaceSums b) =>
        new(Add(a.Weight, b.Weight), Add(a.Sum, b.Sum), Add(a.Squares, b.Squares));

    public bool Fits(PlaceGrid grid) => Weight.Length == grid.Columns * grid.Rows
        && (Sum.Length == 0 || Sum.Length == Weight.Length)
        && Squares.Length == Sum.Length
        && Weight.All(weight => weight is >= 0 and <= float.MaxValue)
        && Sum.Concat(Squares).All(float.IsFinite);

    private static float[] Add(float[] a, float[] b) =>
        a.Length == 0 ? b : b.Length == 0 ? a : [.. a.Zip(b, (x, y) => x + y)];
}
