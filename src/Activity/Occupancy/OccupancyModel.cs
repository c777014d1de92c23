using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using static System.FormattableString;

namespace ChangeDetection.Activity.Occupancy;

/// <summary>How full each part of the view usually is, as sums over time. See docs/scenes.md.</summary>
/// <param name="Width">The view's width, in the coordinates of the objects.</param>
/// <param name="Height">Its height.</param>
/// <param name="Seconds">For how long it was seen.</param>
/// <param name="Sums">For each of the <see cref="Windows"/>, its occupied area in cells, times seconds.</param>
/// <param name="Squares">The same for the square of that area.</param>
internal sealed record OccupancyModel(double Width, double Height, double Seconds, float[] Sums, float[] Squares)
    : IActivity<OccupancyModel>
{
    public const int Place = 0;
    public const int Region = 1;
    public const int Crowd = 2;

    // In seconds. Less does not even show what the noise is.
    private const double LeastSeconds = 2;

    // In standard deviations beyond the ordinary.
    private static readonly Channel[] All =
    [
        new("occupancy.place", Detector.Ell, 2) { Share = 2, Specificity = Specificity.Presence },
        new("occupancy.region", Detector.Ell, 3) { Share = 4, Specificity = Specificity.Presence },
        new("occupancy.crowd", Detector.Ell, 3) { Share = 8, Specificity = Specificity.Presence },
    ];

    public static string Name => "occupancy";

    public static IReadOnlyList<EventKind> Raises => [EventKind.WrongPlace, EventKind.Crowd];

    public static IJsonTypeInfoResolver Json => OccupancyJson.Default;

    public static bool Suffices => true;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels => All;

    /// <summary>The share of the view that is occupied, on average.</summary>
    [JsonIgnore]
    public double UsualShare => Sums[^1] / Seconds / Coverage.Cells;

    /// <exception cref="InvalidDataException">The view is hardly seen.</exception>
    public static OccupancyModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, double width, double height)
    {
        var (seconds, sums, squares) = (0.0, new double[Windows.All.Count], new double[Windows.All.Count]);
        foreach (var clip in clips)
        {
            var filter = new OccupancyFilter(OccupancySettings.Default);
            foreach (var snapshot in clip)
            {
                var step = filter.Update(snapshot);
                seconds += step;
                for (var i = 0; i < sums.Length; i++)
                {
                    sums[i] += step * filter.Areas[i];
                    squares[i] += step * filter.Areas[i] * filter.Areas[i];
                }
            }
        }

        return seconds >= LeastSeconds
            ? new OccupancyModel(
                width, height, seconds, [.. sums.Select(sum => (float)sum)], [.. squares.Select(sum => (float)sum)])
            : throw new InvalidDataException(
                Invariant($"The view must be seen for {LeastSeconds} s, and is for {seconds:0.#} s."));
    }

    /// <summary>The model of both models' footage.</summary>
    public OccupancyModel Merge(OccupancyModel later) => this with
    {
        Seconds = Seconds + later.Seconds,
        Sums = [.. Sums.Zip(later.Sums, (a, b) => a + b)],
        Squares = [.. Squares.Zip(later.Squares, (a, b) => a + b)],
    };

    public static Decision Choose(Lesson lesson) =>
        lesson.Unless(lesson.NoPictures, "the view is known, so places can be judged by how full they are");

    public static OccupancyModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson) =>
        Learn(clips, lesson.View!.Value.Width, lesson.View.Value.Height);

    public IActivity Faded(double keep) =>
        this with { Seconds = keep * Seconds, Sums = Sums.Times(keep), Squares = Squares.Times(keep) };

    public IActivityScorer Start(int seed) => new OccupancyScorer(this, OccupancySettings.Default);

    /// <exception cref="InvalidDataException">The stored numbers do not agree with one another.</exception>
    public void Validate()
    {
        if (!(Math.Min(Seconds, Math.Min(Width, Height)) > 0)
            || Sums.Length != Windows.All.Count
            || Squares.Length != Sums.Length)
        {
            throw new InvalidDataException("the occupancy does not fit its grid");
        }
    }

    /// <summary>A line for <c>info</c>.</summary>
    public IReadOnlyList<string> Describe()
    {
        var smallest = Windows.All.Zip(Sums).Where(pair => pair.First.Width == Windows.All[0].Width).ToList();
        var hardlyAny = Seconds * OccupancySettings.Default.LeastDeviation / 25;
        var unused = smallest.Average(pair => pair.Second < hardlyAny ? 1.0 : 0);
        return [Invariant($"{UsualShare:0.#%} of the view is occupied on average; {unused:0%} of it hardly ever is")];
    }
}

[JsonSerializable(typeof(OccupancyModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class OccupancyJson : JsonSerializerContext;
