using System.Text.Json.Serialization;

namespace ChangeDetection.Activity.Scene;

/// <summary>A Gaussian prior on one quantity at each point of a <see cref="PlaceGrid"/>.</summary>
internal sealed record PlacePrior(float[] Mean, [property: JsonPropertyName("spread")] float[] StandardDeviation)
{
    // So wide that no value is abnormal under it.
    private const float FlatDeviation = 1e15f;

    /// <summary>The prior of a quantity of which nothing was learned.</summary>
    public static PlacePrior Flat(PlaceGrid grid) =>
        new(new float[grid.Columns * grid.Rows], [.. Enumerable.Repeat(FlatDeviation, grid.Columns * grid.Rows)]);

    public ScalarGaussian At(Place place) => new(place.Read(Mean), place.Read(StandardDeviation));

    public bool Fits(PlaceGrid grid) =>
        Mean.Length == grid.Columns * grid.Rows && StandardDeviation.Length == Mean.Length;
}
