using System.Text.Json.Serialization;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// All that the scene model keeps of its footage: counts and sums, which add. A quantity that is not among them has
/// no prior and is not scored, and one that this version does not know is carried along.
/// </summary>
/// <param name="Scale">The grid and the units.</param>
/// <param name="Classifier">The classes of mover; null if there is only one.</param>
/// <param name="ByPlace">The sums at each place, by <see cref="StatisticNames"/>.</param>
/// <param name="Totals">The sums of quantities that have no place.</param>
internal sealed record SceneStatistics(
    SceneScale Scale,
    ObjectClassifier? Classifier,
    IReadOnlyDictionary<string, PlaceSums> ByPlace,
    IReadOnlyDictionary<string, Moments> Totals)
{
    private const int MaxClasses = 8;

    [JsonIgnore]
    public int ClassCount => Classifier?.Classes.Length ?? 1;

    /// <summary>The statistics of this footage and the other's together.</summary>
    /// <exception cref="ArgumentException">Their grids or their classes differ.</exception>
    public SceneStatistics Merge(SceneStatistics other)
    {
        var hasSameClasses = Classifier is null || other.Classifier is null
            ? Classifier == other.Classifier
            : Classifier.IsSameAs(other.Classifier);
        if (Scale != other.Scale || !hasSameClasses)
        {
            throw new ArgumentException("Only statistics on one grid, with the same classes, can be merged.");
        }

        return this with
        {
            ByPlace = Union(ByPlace, other.ByPlace, (a, b) => a + b),
            Totals = Union(Totals, other.Totals, (a, b) => a + b),
        };
    }

    /// <summary>The same means and variances, from a share of the footage.</summary>
    public SceneStatistics Faded(double keep) => this with
    {
        ByPlace = ByPlace.ToDictionary(pair => pair.Key, pair => new PlaceSums(
            pair.Value.Weight.Times(keep), pair.Value.Sum.Times(keep), pair.Value.Squares.Times(keep))),
        Totals = Totals.ToDictionary(pair => pair.Key, pair => pair.Value.Faded(keep)),
    };

    /// <exception cref="InvalidDataException">The stored numbers do not agree with one another.</exception>
    public void Validate()
    {
        Scale.Validate();
        if (ClassCount is < 1 or > MaxClasses || Classifier?.Classes.All(each => each.Mean.Length == 2) is false)
        {
            throw new InvalidDataException($"the scene needs 1 to {MaxClasses} classes, each with a width and height");
        }

        if (ByPlace.Count == 0 || !ByPlace.Values.All(sums => sums.Fits(Scale.Grid)))
        {
            throw new InvalidDataException("the scene's statistics do not fit its grid");
        }
    }

    private static Dictionary<string, T> Union<T>(
        IReadOnlyDictionary<string, T> first, IReadOnlyDictionary<string, T> second, Func<T, T, T> add) => first
        .Concat(second)
        .GroupBy(pair => pair.Key, pair => pair.Value)
        .ToDictionary(group => group.Key, group => group.Aggregate(add));
}
