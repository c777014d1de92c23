using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using static System.FormattableString;

namespace ChangeDetection.Activity.Scene;

/// <summary>Normal activity as what single objects usually do at each place. See docs/scenes.md.</summary>
[JsonConverter(typeof(SceneModelConverter))]
internal sealed class SceneModel : IActivity<SceneModel>
{
    public SceneModel(SceneStatistics statistics, SceneSettings settings)
    {
        (Statistics, Settings) = (statistics, settings);
        int[] classes = [.. Enumerable.Range(0, statistics.ClassCount)];
        Overall = ScenePriors.Derive(statistics, classes, settings);
        Classes = classes.Length == 1
            ? [Overall]
            : Array.ConvertAll(classes, own => ScenePriors.Derive(statistics, [own], settings));
        var counts = statistics.Totals.GetValueOrDefault(StatisticNames.Objects);
        UsualCount = counts.Sum > 0 ? counts.Squares / counts.Sum : double.PositiveInfinity;
        var grounds = Enumerable.Range(0, GroundPrior.Bins)
            .Select(bin => statistics.Totals.GetValueOrDefault(StatisticNames.Ground(bin)));

        // That n objects kept off some ground makes it no rarer than 1 in n + 1.
        Ground = new GroundPrior([.. grounds], Math.Min(settings.Motion.MaxGroundNats, Math.Log(1 + UsualTraffic)));
        Channels = SceneChannels.Reaching(MotionScorer.Ceilings(this));
    }

    /// <summary>A model of format 1, which kept only its priors.</summary>
    public SceneModel(ScenePriors priors)
    {
        (Overall, Settings) = (priors.Completed(), SceneSettings.Format1);
        (Classes, UsualCount, Channels) = ([Overall], double.PositiveInfinity, SceneChannels.All);
    }

    /// <summary>What is stored, and can be merged. Null for a model of format 1.</summary>
    public SceneStatistics? Statistics { get; }

    public SceneSettings Settings { get; }

    /// <summary>The priors of all movers together.</summary>
    public ScenePriors Overall { get; }

    /// <summary>The priors of each class of mover. Most scenes have one.</summary>
    public IReadOnlyList<ScenePriors> Classes { get; }

    /// <summary>How many objects were in view with a typical one, itself included; infinite if not known.</summary>
    public double UsualCount { get; }

    public GroundPrior Ground { get; } = new([], maxNats: 0);

    public static string Name => "scene";

    public static IReadOnlyList<EventKind> Raises =>
    [
        EventKind.TooFast,
        EventKind.WrongDirection,
        EventKind.WrongPlace,
        EventKind.Size,
        EventKind.Path,
        EventKind.Stopped,
        EventKind.Crowd,
        EventKind.Sudden,
    ];

    public static IJsonTypeInfoResolver Json => SceneJson.Default;

    public static bool Suffices => true;

    public IReadOnlyList<Channel> Channels { get; }

    public ObjectClassifier? Classifier => Statistics?.Classifier;

    public SceneScale Scale => Overall.Scale;

    public HeadingPrior Motion => Overall.Motion;

    public double UsualTraffic => Overall.UsualTraffic;

    private SceneStatistics Sums => Statistics ?? PriorsAsSums.Of(Overall);

    public static Decision Choose(Lesson lesson) => lesson.Request == Request.Scene
        ? Decision.Asked
        : lesson.Unless(lack: null, "objects move, so each can be judged by what is usual where it is");

    /// <summary>With a known scene, it keeps that one's classes, on a grid that has room for the new footage.</summary>
    public static SceneModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson)
    {
        if (lesson.Known.OfType<SceneModel>().FirstOrDefault() is not { } known)
        {
            return SceneLearner.Learn(clips);
        }

        var grid = lesson.Learned.OfType<SceneModel>().FirstOrDefault()?.Scale.Grid
            ?? known.Scale.Grid.Covering(clips.SelectMany(clip => clip).SelectMany(snapshot => snapshot.Segments));
        var grown = new SceneModel(known.Sums.On(grid), SceneSettings.Default);
        return new SceneModel(grown.Sums.Merge(SceneLearner.GatherLike(grown, clips)), SceneSettings.Default);
    }

    /// <summary>
    /// What <see cref="Learn"/> gives has the known sums already, since too few would make no priors.
    /// </summary>
    public SceneModel Merge(SceneModel later) => later;

    public IActivity Faded(double keep) => new SceneModel(Sums.Faded(keep), SceneSettings.Default);

    public IActivityScorer Start(int seed) => new SceneScorer(this);

    public Place PlaceOf(SeenObject seen) => Scale.Grid.Locate(seen.X, seen.Y);

    public ScalarGaussian Prior(Quantity quantity, Place place) => Overall.At(quantity, place);

    /// <summary>The usual speed, over all classes, where an object is.</summary>
    public double UsualSpeed(SeenObject seen) => Overall.UsualSpeed(PlaceOf(seen), Settings);

    /// <summary>
    /// A few lines for <c>info</c>. Lengths are in the training footage's pixels, or a table's units.
    /// </summary>
    public IReadOnlyList<string> Describe()
    {
        var grid = Scale.Grid;
        var busy = Enumerable.Range(0, grid.Columns * grid.Rows)
            .Where(point => Motion.Traffic.Sum(traffic => traffic[point]) >= UsualTraffic / 4)
            .ToList();
        var speeds = busy.Select(point => (double)Overall.Priors[Quantity.Speed].Mean[point])
            .DefaultIfEmpty(Scale.Speed).ToList();
        var passes = Motion.Traffic.Select(traffic => (double)traffic.Sum()).ToList();
        string[] ways = ["right", "down", "left", "up"];
        var shares = ways.Select((way, i) => (Way: way, Share: Enumerable.Range(-1, 3)
            .Sum(step => passes[((3 * i) + step + passes.Count) % passes.Count]) / passes.Sum()));
        return
        [
            Invariant($"Usual speeds run from {speeds.Min():G3} to {speeds.Max():G3} ")
                + "pixels or table units a second, depending on the place",
            "Traffic goes " + string.Join(", ", shares.Where(way => way.Share >= 0.005)
                .OrderByDescending(way => way.Share)
                .Select(way => Invariant($"{way.Share:0%} {way.Way}"))),
            $"About {Spoken.Count((long)Math.Round(UsualTraffic), "object")} passed a typical place in training",
            .. Classifier?.Classes.Select(Describe) ?? [],
        ];
    }

    private string Describe(ObjectClass own, int index)
    {
        var speeds = Statistics!.ByPlace.GetValueOrDefault(StatisticNames.Of(Quantity.Speed, index));
        var speed = speeds is null ? 0 : speeds.Sum.Sum() / speeds.Weight.Sum();
        return Invariant($"Objects about {Math.Exp(own.Mean[0]):G3} wide and {Math.Exp(own.Mean[1]):G3} high ")
            + Invariant($"are judged as a class of their own, which moves at {speed:G3} a second");
    }
}

[JsonSerializable(typeof(SceneModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class SceneJson : JsonSerializerContext;
