using System.Text.Json.Serialization;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// The priors of one class of mover, or of all together. They are derived from <see cref="SceneStatistics"/>, but a
/// model of format 1 stores them, under these names.
/// </summary>
/// <param name="Scale">The grid of places, and the scene's usual length and speed.</param>
/// <param name="Motion">The usual headings and speeds.</param>
/// <param name="Priors">The usual value of everything else, by place.</param>
/// <param name="UsualTraffic">How many objects passed, in training, the place where a typical object is.</param>
/// <param name="Divergence">The usual <see cref="CrowdFilter.Divergence"/>.</param>
/// <param name="LogSpeedRatio">The usual <see cref="CrowdFilter.LogSpeedRatio"/>.</param>
internal sealed record ScenePriors(
    SceneScale Scale,
    HeadingPrior Motion,
    IReadOnlyDictionary<Quantity, PlacePrior> Priors,
    double UsualTraffic,
    [property: JsonPropertyName("spreading")] ScalarGaussian Divergence,
    [property: JsonPropertyName("haste")] ScalarGaussian LogSpeedRatio)
{
    /// <summary>The priors of the given classes, pooled.</summary>
    public static ScenePriors Derive(SceneStatistics statistics, int[] classes, SceneSettings settings)
    {
        var (scale, grid) = (statistics.Scale, statistics.Scale.Grid);
        var passTime = scale.PassLength / scale.Speed;
        var priors = Enum.GetValues<Quantity>().ToDictionary(
            quantity => quantity,
            quantity => Pool(own => StatisticNames.Of(quantity, own))?.Prior(settings.PlaceShrinkage * passTime)
                ?? PlacePrior.Flat(grid));
        var headings = Enumerable.Range(0, HeadingPrior.Headings).ToArray();
        var heights = Pool(own => StatisticNames.Of(Quantity.LogHeight, own)) is null
            ? null
            : Array.ConvertAll(priors[Quantity.LogHeight].Mean, MathF.Exp);
        var speeds = Array.ConvertAll(headings, heading => Pool(own => StatisticNames.Speed(heading, own)) is { } along
            ? SpeedAlong(along, priors[Quantity.Speed], heights, settings.HeadingShrinkage * passTime)
            : priors[Quantity.Speed]);
        var traffic = Array.ConvertAll(headings, heading => Array.ConvertAll(
            (Pool(own => StatisticNames.Traffic(heading, own))?.Nearby() ?? new PlaceMoments(grid)).Weights,
            count => (float)count));
        return new ScenePriors(
            scale,
            new HeadingPrior(traffic, speeds),
            priors,
            MeanTraffic(traffic),
            statistics.Totals.GetValueOrDefault(StatisticNames.Divergence).ToGaussian(),
            statistics.Totals.GetValueOrDefault(StatisticNames.LogSpeedRatio).ToGaussian());

        PlaceMoments? Pool(Func<int, string> name) =>
            classes.Select(name).Distinct().Select(statistics.ByPlace.GetValueOrDefault).OfType<PlaceSums>().ToList()
                is [_, ..] all
                ? new PlaceMoments(grid, all.Aggregate((a, b) => a + b))
                : null;
    }

    public ScalarGaussian At(Quantity quantity, Place place) => Priors[quantity].At(place);

    /// <summary>The usual speed at a place. Where things mostly stand, a small share of the scene's.</summary>
    public double UsualSpeed(Place place, SceneSettings settings) =>
        Math.Max(At(Quantity.Speed, place).Mean, settings.MinSpeedShare * Scale.Speed);

    /// <exception cref="InvalidDataException">The stored numbers do not agree with one another.</exception>
    public void Validate()
    {
        Scale.Validate();
        if (!Motion.Fits(Scale.Grid) || !Priors.Values.All(prior => prior.Fits(Scale.Grid)))
        {
            throw new InvalidDataException("the scene's priors do not fit its grid");
        }
    }

    /// <summary>The same, with a flat prior for each quantity that was added since these were stored.</summary>
    public ScenePriors Completed() => this with
    {
        Priors = Enum.GetValues<Quantity>().ToDictionary(
            quantity => quantity, quantity => Priors.GetValueOrDefault(quantity) ?? PlacePrior.Flat(Scale.Grid)),
    };

    // Where few took a heading there are two guesses at its speed, which count alike: that of the others there, and
    // its own elsewhere, in heights a second. Under perspective they differ, as only motion in depth is foreshortened.
    private static PlacePrior SpeedAlong(PlaceMoments along, PlacePrior anyHeading, float[]? heights, double shrinkage)
    {
        var weight = along.Weights.Sum();
        var fallback = heights is null || weight <= 0
            ? anyHeading
            : anyHeading.MixedWith(along.InProportionTo(heights), weight / (weight + shrinkage) / 2);
        return along.Prior(fallback, shrinkage);
    }

    // The traffic where an object finds itself, on average.
    private static double MeanTraffic(float[][] traffic)
    {
        var totals = traffic[0].Select((_, point) => (double)traffic.Sum(passes => passes[point])).ToList();
        return totals.Sum(total => total * total) / Math.Max(totals.Sum(), double.Epsilon);
    }
}
