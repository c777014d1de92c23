using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace ChangeDetection.Activity.Regions;

/// <summary>
/// What each window of the view showed in training, with no object at all. Lasting activity beyond that is unfamiliar
/// however perception doubted it, as are fire and smoke.
/// </summary>
/// <param name="Width">The view's width, in the coordinates of the objects.</param>
/// <param name="Height">Its height.</param>
/// <param name="Unlikeness">For each window, a histogram of that value of the <see cref="RegionGrid"/>.</param>
/// <param name="Change">The same for its change.</param>
internal sealed record RegionModel(double Width, double Height, float[] Unlikeness, float[] Change)
    : IActivity<RegionModel>
{
    private const int Bins = 32;

    // The change is small, so its histogram covers only this much, and its last bin the rest.
    private const double ChangeRange = 0.25;

    private const int FewestFrames = 6;

    private static readonly RegionSettings Settings = RegionSettings.Default;

    // The root of the accumulated excess, so that a slight one ranks beside the other channels' ordinary values.
    private static readonly Channel[] Only =
    [
        new(
            "appearance.region",
            Detector.Ell,
            Math.Sqrt(Settings.MostExcess * (1 - Math.Exp(-Settings.Lasting / Settings.Memory))))
        {
            Share = 4,
            Specificity = Specificity.Novelty,
            Ceiling = Math.Sqrt(Settings.MostExcess),
        },
    ];

    public static string Name => "regions";

    public static IReadOnlyList<EventKind> Raises => [EventKind.Unfamiliar];

    public static IJsonTypeInfoResolver Json => RegionJson.Default;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels => Only;

    public static Decision Choose(Lesson lesson) =>
        lesson.Unless(lesson.NoPictures, "the view is known, so a part that keeps unlike it can be told");

    public static RegionModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson)
    {
        var (unlikeness, change, frames) = (new float[Bins * RegionGrid.Windows], new float[Bins * RegionGrid.Windows], 0);
        foreach (var clip in clips)
        {
            var filter = new RegionFilter(Settings);
            foreach (var _ in clip.Where(filter.Update))
            {
                frames++;
                for (var window = 0; window < RegionGrid.Windows; window++)
                {
                    unlikeness[BinOf(window, filter.Unlikeness[window])]++;
                    change[BinOf(window, filter.Change[window] / ChangeRange)]++;
                }
            }
        }

        return frames >= FewestFrames
            ? new RegionModel(lesson.View!.Value.Width, lesson.View.Value.Height, unlikeness, change)
            : throw new InvalidDataException("The view is hardly seen.");

        static int BinOf(int window, double value) => (window * Bins) + Math.Min(Bins - 1, (int)(value * Bins));
    }

    public RegionModel Merge(RegionModel later) => this with
    {
        Unlikeness = [.. Unlikeness.Zip(later.Unlikeness, (a, b) => a + b)],
        Change = [.. Change.Zip(later.Change, (a, b) => a + b)],
    };

    public IActivity Faded(double keep) => this with { Unlikeness = Unlikeness.Times(keep), Change = Change.Times(keep) };

    /// <summary>What was seen in one window may be seen in the next.</summary>
    public IActivityScorer Start(int seed)
    {
        var own = Highest(Unlikeness, Settings.RareUnlikeness);
        return new RegionScorer(
            this,
            [.. own.Select((_, window) => RegionGrid.Around(window).Max(other => own[other]))],
            Highest(Change, Settings.RareChange).Times(ChangeRange),
            Settings);
    }

    public void Validate()
    {
        if (!(Math.Min(Width, Height) > 0)
            || !Array.TrueForAll([Unlikeness, Change], counts => counts.Length == Bins * RegionGrid.Windows))
        {
            throw new InvalidDataException("its regions do not fit their grid");
        }
    }

    // For each window, the value that only a share of its histogram exceeds, from 0 to 1.
    private static double[] Highest(float[] histograms, double share) =>
    [
        .. histograms.Chunk(Bins).Select(counts =>
        {
            var (bin, left) = (Bins - 1, share * counts.Sum());
            for (; bin > 0 && counts[bin] <= left; bin--)
            {
                left -= counts[bin];
            }

            return (bin + 1 - (left / Math.Max(counts[bin], float.Epsilon))) / Bins;
        }),
    ];
}

[JsonSerializable(typeof(RegionModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class RegionJson : JsonSerializerContext;
