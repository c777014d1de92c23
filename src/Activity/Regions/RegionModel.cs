using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace ChangeDetection.Activity.Regions;

/// <summary>
/// What each window of the view showed in training, with no object at all. Lasting activity beyond that is unfamiliar
/// however perception doubted it, as are fire and smoke.
/// </summary>
/// <param name="Width">The view's width, in the coordinates of the objects.</param>
/// <param name="Height">Its height.</param>
/// <param name="Lasting">A histogram of each value of <see cref="RegionFilter.Lasting"/>.</param>
/// <param name="Change">One of each window's <see cref="RegionFilter.Change"/>.</param>
internal sealed record RegionModel(double Width, double Height, float[] Lasting, float[] Change)
    : IActivity<RegionModel>
{
    private const int Bins = 32;

    // The change is small, so its histogram covers only this much, and its last bin the rest.
    private const double ChangeRange = 0.125;

    private const int FewestFrames = 6;

    private static readonly RegionSettings Settings = RegionSettings.Default;

    private static readonly Channel[] Only =
    [
        new("appearance.region", Detector.Ell, Settings.LeastExcess)
        {
            Share = 4,
            Specificity = Specificity.Novelty,
            Ceiling = Settings.MostExcess,
        },
    ];

    public static string Name => "regions";

    public static IReadOnlyList<EventKind> Raises => [EventKind.Unfamiliar];

    public static IJsonTypeInfoResolver Json => RegionJson.Default;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels => Only;

    public static Decision Choose(Lesson lesson) =>
        lesson.Unless(lesson.NoPictures, "the view is known, so a part that keeps unlike it can be told");

    /// <summary>The first pass finds each window's noise, and the second what lasts above it.</summary>
    public static RegionModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson)
    {
        var (width, height) = lesson.View!.Value;
        var model = new RegionModel(
            width,
            height,
            new float[Bins * RegionFilter.Statistics * RegionGrid.Windows],
            new float[Bins * RegionGrid.Windows]);
        if (Count(model.Change, filter => filter.Change, ChangeRange) < FewestFrames)
        {
            throw new InvalidDataException("The view is hardly seen.");
        }

        Count(model.Lasting, filter => filter.Lasting, range: 1);
        return model;

        int Count(float[] histograms, Func<RegionFilter, double[]> values, double range)
        {
            var (noise, frames) = (model.Noise(), 0);
            foreach (var clip in clips)
            {
                var filter = new RegionFilter(width, height, noise, Settings);
                foreach (var now in clip.Where(filter.Update).Select(_ => values(filter)))
                {
                    frames++;
                    for (var i = 0; i < now.Length; i++)
                    {
                        histograms[(i * Bins) + Math.Min(Bins - 1, (int)(now[i] / range * Bins))]++;
                    }
                }
            }

            return frames;
        }
    }

    public RegionModel Merge(RegionModel later) => this with
    {
        Lasting = [.. Lasting.Zip(later.Lasting, (a, b) => a + b)],
        Change = [.. Change.Zip(later.Change, (a, b) => a + b)],
    };

    public IActivity Faded(double keep) => this with { Lasting = Lasting.Times(keep), Change = Change.Times(keep) };

    /// <summary>What was seen in one window may be seen in the next.</summary>
    public IActivityScorer Start(int seed)
    {
        var usual = Exceeded(Lasting, Settings.Rare).Chunk(RegionGrid.Windows)
            .SelectMany(own => own.Select((_, window) => RegionGrid.Around(window).Max(other => own[other])));
        return new RegionScorer(new RegionFilter(Width, Height, Noise(), Settings), [.. usual], Settings);
    }

    public void Validate()
    {
        if (!(Math.Min(Width, Height) > 0)
            || Change.Length != Bins * RegionGrid.Windows
            || Lasting.Length != RegionFilter.Statistics * Change.Length)
        {
            throw new InvalidDataException("its regions do not fit their grid");
        }
    }

    // For each histogram, the upper edge of the bin beyond which at most a share of it lies, from 0 to 1.
    private static double[] Exceeded(float[] histograms, double share) =>
    [
        .. histograms.Chunk(Bins).Select(counts =>
        {
            var (bin, left) = (Bins - 1, share * counts.Sum());
            for (; bin > 0 && counts[bin] <= left; bin--)
            {
                left -= counts[bin];
            }

            return (bin + 1.0) / Bins;
        }),
    ];

    private double[] Noise() => Exceeded(Change, 1 - Settings.Quiet).Times(ChangeRange);
}

[JsonSerializable(typeof(RegionModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class RegionJson : JsonSerializerContext;
