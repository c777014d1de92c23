namespace ChangeDetection.Activity.Scene;

/// <summary>The usual value of one quantity at each point of a <see cref="PlaceGrid"/>.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Spread">Its standard deviation.</param>
internal sealed record PlacePrior(float[] Mean, float[] Spread)
{
    public Usual At(Place place) => new(place.Read(Mean), place.Read(Spread));

    public bool Fits(PlaceGrid grid) => Mean.Length == grid.Columns * grid.Rows && Spread.Length == Mean.Length;
}

/// <summary>A normal prior on one quantity.</summary>
internal readonly record struct Usual(double Mean, double Spread)
{
    /// <summary>The same, with a spread of at least so much: training footage can be more regular than life.</summary>
    public Usual Widened(double least) => this with { Spread = Math.Max(Math.Max(Spread, least), double.Epsilon) };

    /// <summary>How many standard deviations a value is above the mean.</summary>
    public double Excess(double value) => (value - Mean) / Spread;
}
