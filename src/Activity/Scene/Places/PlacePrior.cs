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

    /// <summary>The Gaussians with the mean and variance of a mixture, in which the other has a given share.</summary>
    public PlacePrior MixedWith(PlacePrior other, double share)
    {
        var mixed = new PlacePrior(new float[Mean.Length], new float[Mean.Length]);
        for (var i = 0; i < Mean.Length; i++)
        {
            double gap = other.Mean[i] - Mean[i];
            var within = double.Lerp(Math.Pow(StandardDeviation[i], 2), Math.Pow(other.StandardDeviation[i], 2), share);
            mixed.Mean[i] = (float)(Mean[i] + (share * gap));
            mixed.StandardDeviation[i] = (float)Math.Sqrt(within + (share * (1 - share) * gap * gap));
        }

        return mixed;
    }

    public bool Fits(PlaceGrid grid) =>
        Mean.Length == grid.Columns * grid.Rows && StandardDeviation.Length == Mean.Length;
}
