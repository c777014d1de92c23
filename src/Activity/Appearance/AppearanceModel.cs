using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ChangeDetection.Activity.Calibration;
using static System.FormattableString;

namespace ChangeDetection.Activity.Appearance;

/// <summary>
/// A memory of what training showed. An object is as unfamiliar as it is far from the nearest exemplar.
/// </summary>
/// <param name="ViewHeight">In the coordinates of the objects.</param>
/// <param name="Exemplars">A bounded set.</param>
/// <param name="Distances">From normal objects to their nearest exemplars from another time.</param>
internal sealed record AppearanceModel(
    double ViewHeight, IReadOnlyList<AppearanceExemplar> Exemplars, Moments Distances)
    : IActivity<AppearanceModel>
{
    // How many sightings are gathered between reductions, and how many of them measure the usual distance.
    private const int Batch = 2000;
    private const int Probes = 300;

    private static readonly AppearanceSettings Settings = AppearanceSettings.Default;

    // In standard deviations beyond the usual distance. An unclear sight cannot pass the least threshold.
    private static readonly Channel[] Only =
    [
        new("appearance.object", Detector.Ell, 4 + Settings.Usual)
        {
            Share = 16,
            Specificity = Specificity.Novelty,
            Ceiling = Settings.MostDeviations,
        },
    ];

    public static string Name => "appearance";

    public static IReadOnlyList<EventKind> Raises => [EventKind.Unfamiliar];

    public static IJsonTypeInfoResolver Json => AppearanceJson.Default;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels => Only;

    public static Decision Choose(Lesson lesson) =>
        lesson.Unless(lesson.NoPictures, "objects are seen, so what looks like none of them can be told");

    public static AppearanceModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson)
    {
        var height = lesson.View!.Value.Height;
        var (kept, probes, count, stride) = (new List<AppearanceExemplar>(), new List<AppearanceExemplar>(), 0, 1);
        var believed = clips.SelectMany(clip => clip).SelectMany(snapshot => snapshot.Believed);
        foreach (var sight in believed.Select(seen => AppearanceExemplar.Of(seen, height)).OfType<AppearanceExemplar>())
        {
            kept.Add(sight with { Position = count });
            probes.AddRange(count++ % stride == 0 ? [kept[^1]] : []);
            stride *= probes.Count < Probes ? 1 : 2;
            probes.RemoveAll(probe => probe.Position % stride != 0);
            kept = kept.Count < Settings.MostExemplars + Batch ? kept : Coreset.Of(kept, Settings.MostExemplars);
        }

        if (count < Settings.FewestSightings)
        {
            throw new InvalidDataException(
                $"Objects must be seen clearly {Settings.FewestSightings} times, and are {count} times.");
        }

        // A sighting's neighbours in time show the same object, so they would make it look too familiar.
        kept = Coreset.Of(kept, Settings.MostExemplars);
        var distances = probes.Select(probe => kept
            .Where(other => Math.Abs(other.Position - probe.Position) * 2 * Folds.Count >= count)
            .Select(probe.DistanceTo).DefaultIfEmpty().Min());
        return new AppearanceModel(
            height, kept, distances.Aggregate(default(Moments), (sum, each) => sum + Moments.Of(each)));
    }

    /// <summary>What has faded is forgotten here, when there are later exemplars to take its place.</summary>
    public AppearanceModel Merge(AppearanceModel later) => this with
    {
        Exemplars = Coreset.Of(
            [.. Exemplars.Where(each => each.Weight >= Settings.LeastWeight), .. later.Exemplars],
            Settings.MostExemplars),
        Distances = Distances + later.Distances,
    };

    public IActivity Faded(double keep) => this with
    {
        Exemplars = [.. Exemplars.Select(each => each with { Weight = (float)(keep * each.Weight) })],
        Distances = Distances.Faded(Math.Clamp(Settings.FewestSightings / Distances.Count, keep, Math.Max(1, keep))),
    };

    public IActivityScorer Start(int seed) => new AppearanceScorer(this, Settings);

    public IReadOnlyList<string> Describe() =>
        [Invariant($"{Spoken.Count(Exemplars.Count, "exemplar")} of what was seen, from ")
            + Spoken.Count((long)Exemplars.Sum(each => each.Weight), "sighting")];

    public void Validate()
    {
        if (!(ViewHeight > 0 && Distances.Count > 0)
            || Exemplars.Count == 0
            || !Exemplars.All(each => each is { Embedding.Length: Embedding.Length, Weight: >= 0 }))
        {
            throw new InvalidDataException("its exemplars of appearance are out of range");
        }
    }
}

[JsonSerializable(typeof(AppearanceModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class AppearanceJson : JsonSerializerContext;
