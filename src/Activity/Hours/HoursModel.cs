using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace ChangeDetection.Activity.Hours;

/// <summary>How many arrive in each hour of the week, by the clock on the wall. See docs/hours.md.</summary>
/// <param name="Watched">For each hour from Monday's first, for how many hours it was seen.</param>
/// <param name="Arrivals">How many came in them.</param>
/// <param name="Dates">The last few that were seen, which tell when there are enough.</param>
internal sealed record HoursModel(double[] Watched, double[] Arrivals, DateOnly[] Dates) : IActivity<HoursModel>
{
    public const int InWeek = 7 * 24;

    private static readonly HoursSettings Settings = HoursSettings.Default;

    // Page's statistic, in nats. One arrival in a quiet hour gives at least the least threshold.
    private static readonly Channel[] Only =
        [new("hours.arrivals", Detector.Burst, Math.Log(Settings.QuietRatio)) { Share = 4 }];

    public static string Name => "hours";

    public static IReadOnlyList<EventKind> Raises => [EventKind.WrongTime];

    public static IJsonTypeInfoResolver Json => HoursJson.Default;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels => Only;

    /// <summary>Until then the counts are only kept, for more to be added.</summary>
    [JsonIgnore]
    public bool IsReady => Dates.Length >= Settings.LeastDays;

    public static int HourOf(DateTime time) => (24 * (((int)time.DayOfWeek + 6) % 7)) + time.Hour;

    /// <summary>Counts the frames that have a clock time.</summary>
    public static HoursModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var (watched, arrivals, dates) = (new double[InWeek], new double[InWeek], new HashSet<DateOnly>());
        foreach (var clip in clips.Where(clip => clip is [{ Clock: not null }, ..]))
        {
            var (newcomers, last) = (new Newcomers(), clip[0].Time);
            foreach (var snapshot in clip)
            {
                if (snapshot.Clock is { } clock)
                {
                    arrivals[HourOf(clock)] += newcomers.Add(snapshot);
                    dates.Add(DateOnly.FromDateTime(clock));
                    Watch(watched, clock, snapshot.Features.Get(Snapshot.Resumed) is null ? snapshot.Time - last : 0);
                }

                last = snapshot.Time;
            }
        }

        return new HoursModel(watched, arrivals, Latest(dates));
    }

    /// <summary>The model of both models' footage.</summary>
    public HoursModel Merge(HoursModel later) => new(
        [.. Watched.Zip(later.Watched, (a, b) => a + b)],
        [.. Arrivals.Zip(later.Arrivals, (a, b) => a + b)],
        Latest(Dates.Union(later.Dates)));

    public IActivity Faded(double keep) => this with { Watched = Watched.Times(keep), Arrivals = Arrivals.Times(keep) };

    public static Decision Choose(Lesson lesson) => lesson.Unless(
        Count(lesson) switch
        {
            { Dates: [] } => "the footage has no clock times",
            { IsReady: false } => $"it takes clock times on {Settings.LeastDays} days",
            _ => null,
        },
        "there are clock times over several days, so quiet hours can be told");

    /// <summary>A fold may lack a day, and must still stand in for the whole.</summary>
    public static HoursModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson) =>
        Learn(clips) is var own && lesson.Learned.OfType<HoursModel>().FirstOrDefault() is { } whole
            ? own with { Dates = whole.Dates }
            : own;

    public static HoursModel? Gather(Lesson lesson) =>
        lesson.Request != Request.Formation && Count(lesson) is { Dates: not [] } counts ? counts : null;

    public IActivityScorer Start(int seed) => new HoursScorer(Rates(), BusyRate());

    /// <summary>The usual arrivals an hour, for each hour of the week; null for one that was never seen.</summary>
    public double?[] Rates() => [.. Enumerable.Range(0, InWeek).Select(RateAt)];

    /// <summary>Arrivals an hour, in the busiest hours of the day.</summary>
    public double BusyRate() => Enumerable.Range(0, 24).Select(OnAllDays)
        .Select(all => all.Arrivals / Math.Max(all.Watched, 1)).OrderDescending().Take(Settings.BusyHours).Average();

    /// <summary>For each hour of the week, whether an arrival in it is judged.</summary>
    public bool[] QuietHours() => [.. Rates().Select(rate => rate * Settings.QuietRatio <= BusyRate())];

    /// <exception cref="InvalidDataException">The stored numbers do not agree with one another.</exception>
    public void Validate()
    {
        if (Watched.Length != InWeek
            || Arrivals.Length != InWeek
            || !Watched.Concat(Arrivals).All(sum => sum is >= 0 and < 1e9))
        {
            throw new InvalidDataException("its hours are not those of a week");
        }
    }

    /// <summary>A line for <c>info</c>.</summary>
    public IReadOnlyList<string> Describe() => !IsReady ? [] :
    [
        Invariant($"The busiest hours have {BusyRate():0.#} arrivals each; ")
            + $"{QuietHours().Count(isQuiet => isQuiet)} of the week's {InWeek} are quiet",
    ];

    private static HoursModel Count(Lesson lesson) =>
        lesson.Known.OfType<HoursModel>().Aggregate(Learn(lesson.Clips), (later, known) => known.Merge(later));

    private static DateOnly[] Latest(IEnumerable<DateOnly> dates) => [.. dates.Order().TakeLast(Settings.LeastDays)];

    // A table has no rows while nobody is there, so the time since the frame before may span many hours.
    private static void Watch(double[] watched, DateTime until, double seconds)
    {
        var from = seconds <= Settings.LongestLull.TotalSeconds ? until.AddSeconds(-seconds) : until;
        while (from < until)
        {
            var next = new DateTime(Math.Min(until.Ticks, from.Date.AddHours(from.Hour + 1).Ticks));
            watched[HourOf(from)] += (next - from).TotalHours;
            from = next;
        }
    }

    private (double Watched, double Arrivals) OnAllDays(int hour) => (
        Watched.Where((_, i) => i % 24 == hour % 24).Sum(), Arrivals.Where((_, i) => i % 24 == hour % 24).Sum());

    // A weekday that differs has the posterior mean under a gamma prior whose own mean is the rate of all days.
    private double? RateAt(int hour)
    {
        var all = OnAllDays(hour);
        if (all.Watched < 1e-6)
        {
            return null;
        }

        var pooled = (all.Arrivals + Settings.PriorCount) / all.Watched;
        var own = (Arrivals[hour] + Settings.PriorCount) / (Watched[hour] + (Settings.PriorCount / pooled));
        var isQuieter = Watched[hour] >= Settings.LeastOfWeekday
            && Poisson.CDF(pooled * Watched[hour], Math.Round(Arrivals[hour])) < Settings.Significance;
        return isQuieter || own > pooled ? own : pooled;
    }
}

[JsonSerializable(typeof(HoursModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class HoursJson : JsonSerializerContext;
