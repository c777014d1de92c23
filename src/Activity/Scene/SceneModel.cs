using System.Text.Json.Serialization;
using static System.FormattableString;

namespace ChangeDetection.Activity.Scene;

/// <summary>Normal activity as what single objects usually do at each place. See docs/scenes.md.</summary>
/// <param name="Scale">The grid of places, and the scene's usual length and speed.</param>
/// <param name="Motion">The usual headings and speeds.</param>
/// <param name="Priors">The usual value of everything else, by place.</param>
/// <param name="UsualTraffic">How many objects passed, in training, the place where a typical object is.</param>
/// <param name="Divergence">The usual <see cref="CrowdFilter.Divergence"/>.</param>
/// <param name="LogSpeedRatio">The usual <see cref="CrowdFilter.LogSpeedRatio"/>.</param>
internal sealed record SceneModel(
    SceneScale Scale,
    HeadingPrior Motion,
    IReadOnlyDictionary<Quantity, PlacePrior> Priors,
    double UsualTraffic,
    [property: JsonPropertyName("spreading")] ScalarGaussian Divergence,
    [property: JsonPropertyName("haste")] ScalarGaussian LogSpeedRatio) : IActivityModel
{
    [JsonIgnore]
    public SceneSettings Settings { get; private set; } = SceneSettings.Default;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels => SceneChannels.All;

    public SceneModel With(SceneSettings settings) => this with { Settings = settings };

    public IActivityScorer Start(int seed) => new SceneScorer(this);

    public Place PlaceOf(SeenObject seen) => Scale.Grid.Locate(seen.X, seen.Y);

    public ScalarGaussian Prior(Quantity quantity, Place place) => Priors[quantity].At(place);

    /// <summary>The usual speed where an object is. Where things mostly stand, a small share of the scene's.</summary>
    public double UsualSpeed(SeenObject seen) =>
        Math.Max(Prior(Quantity.Speed, PlaceOf(seen)).Mean, Settings.MinSpeedShare * Scale.Speed);

    /// <exception cref="InvalidDataException">The stored numbers do not agree with one another.</exception>
    public void Validate()
    {
        var grid = Scale.Grid;
        if (grid is not { Columns: > 1 and < 1000, Rows: > 1 and < 1000, Spacing: > 0 }
            || Scale is not { Length: > 0, Speed: > 0 }
            || !Motion.Fits(grid)
            || !Enum.GetValues<Quantity>().All(quantity => Priors.GetValueOrDefault(quantity)?.Fits(grid) is true))
        {
            throw new InvalidDataException("the scene's priors do not fit its grid");
        }
    }

    /// <summary>
    /// A few lines for <c>info</c>. Lengths are in the training footage's pixels, or a table's units.
    /// </summary>
    public IReadOnlyList<string> Describe()
    {
        var grid = Scale.Grid;
        var busy = Enumerable.Range(0, grid.Columns * grid.Rows)
            .Where(point => Motion.Traffic.Sum(traffic => traffic[point]) >= UsualTraffic / 4)
            .ToList();
        var speeds = busy.Select(point => (double)Priors[Quantity.Speed].Mean[point])
            .DefaultIfEmpty(Scale.Speed).ToList();
        var passes = Motion.Traffic.Select(traffic => (double)traffic.Sum()).ToList();
        string[] ways = ["right", "down", "left", "up"];
        var shares = ways.Select((way, i) => (Way: way, Share: Enumerable.Range(-1, 3)
            .Sum(step => passes[((3 * i) + step + passes.Count) % passes.Count]) / passes.Sum()));
        return
        [
            Invariant($"Usual speeds run from {speeds.Min():G3} to {speeds.Max():G3} a second, depending on the place"),
            "Traffic goes " + string.Join(", ", shares.Where(way => way.Share >= 0.005)
                .OrderByDescending(way => way.Share)
                .Select(way => Invariant($"{way.Share:0%} {way.Way}"))),
            $"About {Spoken.Count((long)Math.Round(UsualTraffic), "object")} passed a typical place in training",
        ];
    }
}
