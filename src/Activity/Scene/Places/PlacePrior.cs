using System.Text.Json.Serialization;

namespace ChangeDetection.Activity.Scene;

/// <summary>A Gaussian prior on one quantity at each point of a <see cref="PlaceGrid"/>.</summary>
internal sealed record PlacePrior(float[] Mean, [property: JsonPropertyName("spread")] float[] StandardDeviation)
{
    public ScalarGaussian At(Place place) => new(place.Read(Mean), place.Read(StandardDeviation));

    public bool Fits(PlaceGrid grid) =>
        Mean.Length == grid.Columns * grid.Rows && StandardDeviation.Length == Mean.Length;
}
