using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Pace;

/// <summary>The log speed at each place, whose lower tail is what is too slow. See docs/scenes.md.</summary>
/// <param name="Scale">The grid of places, and the scene's usual speed.</param>
/// <param name="Sums">
/// At each grid point: the seconds of movers, and the sums of their log speed and of its square.
/// </param>
internal sealed record PaceModel(SceneScale Scale, double[][] Sums) : IActivity<PaceModel>
{
    public const int One = 0;
    public const int All = 1;

    // Both are in standard deviations beyond the ordinary.
    private static readonly Channel[] Both =
    [
        new("pace.object", Detector.Ell, 1.5) { Share = 2, Specificity = Specificity.Slowness },
        new("pace.crowd", Detector.Ell, 2.5) { Share = 4 },
    ];

    public static string Name => "pace";

    public static IReadOnlyList<EventKind> Raises => [EventKind.TooSlow];

    public static IJsonTypeInfoResolver Json => PaceJson.Default;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels => Both;

    /// <param name="clips">The footage.</param>
    /// <param name="scale">The scene model's, or that of a model to which this one is to be added.</param>
    /// <exception cref="InvalidDataException">Nothing is seen to move.</exception>
    public static PaceModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, SceneScale scale)
    {
        var moments = new PlaceMoments(scale.Grid);
        foreach (var clip in clips)
        {
            var paces = new TrackStates<PaceTrack>(() => new PaceTrack(scale, PaceSettings.Default));
            foreach (var snapshot in clip)
            {
                foreach (var seen in snapshot.Segments)
                {
                    var pace = paces.Of(seen.Key, snapshot.Time);
                    pace.Update(seen, snapshot.Time);
                    moments.Add(scale.Grid.Locate(seen.X, seen.Y), pace.LogSpeed, pace.Weight * pace.Step);
                }
            }
        }

        return moments.Weights.Sum() > 0
            ? new PaceModel(scale, moments.Sums)
            : throw new InvalidDataException("No speed is measured well enough.");
    }

    /// <summary>The later one's grid must cover this one's.</summary>
    public PaceModel Merge(PaceModel later) => later with
    {
        Sums =
        [
            .. Sums.Zip(later.Sums, (own, more) =>
                GridGrowth.Moved(own, Scale.Grid, later.Scale.Grid).Zip(more, (a, b) => a + b).ToArray()),
        ],
    };

    public static Decision Choose(Lesson lesson) => lesson.Unless(
        lesson.Learned.OfType<SceneModel>().Any() ? null : "it needs the scene",
        "speeds are known, so what is too slow can be told");

    public static PaceModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson) =>
        Learn(clips, lesson.Learned.OfType<SceneModel>().First().Scale);

    public IActivity Faded(double keep) => this with { Sums = Array.ConvertAll(Sums, sums => sums.Times(keep)) };

    public IActivityScorer Start(int seed) => new PaceScorer(
        Scale, new PlaceMoments(Scale.Grid, Sums).Prior(PaceSettings.Default.PriorWeight), PaceSettings.Default);

    /// <exception cref="InvalidDataException">The stored numbers do not agree with one another.</exception>
    public void Validate()
    {
        if (Scale is not { Speed: > 0, Grid: { Columns: > 1 and < 1000, Rows: > 1 and < 1000, Spacing: > 0 } grid }
            || Sums.Length != 3
            || Sums.Any(sums => sums.Length != grid.Columns * grid.Rows))
        {
            throw new InvalidDataException("the pace's sums do not fit its grid");
        }
    }
}

[JsonSerializable(typeof(PaceModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class PaceJson : JsonSerializerContext;
