using System.Globalization;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ChangeDetection.Detection;

namespace ChangeDetection.Activity.Rhythm;

/// <summary>The usual rhythm of arrivals, as a Poisson hidden Markov model with a step of one second.</summary>
internal sealed class RhythmModel : IActivity<RhythmModel>
{
    private static readonly RhythmSettings Settings = RhythmSettings.Default;

    public const int MostStates = 4;

    private readonly SuperimposedHmm _chains;

    /// <param name="transition">The transition matrix of the background chain.</param>
    /// <param name="rates">The arrivals a second in each of its states.</param>
    /// <param name="leastThreshold">Page's statistic, in nats, below which no alarm is raised.</param>
    public RhythmModel(double[][] transition, double[] rates, double leastThreshold)
    {
        // The stationary distribution costs the cube of the states, and a damaged file may claim any number.
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rates.Length, MostStates);
        (Transition, Rates, LeastThreshold) = (transition, rates, leastThreshold);
        var background = new HiddenMarkovModel(transition, new PoissonEmission(rates));
        _chains = WithBursts(background);
        UsualRate = MeanRate(background);
        Channels = [new Channel("rhythm.burst", Detector.Burst, leastThreshold) { Share = 4 }];
    }

    public double[][] Transition { get; }

    public double[] Rates { get; }

    public double LeastThreshold { get; }

    /// <summary>Arrivals a second, in the long run.</summary>
    [JsonIgnore]
    public double UsualRate { get; }

    public static string Name => "burst";

    public static IReadOnlyList<EventKind> Raises => [EventKind.Burst];

    public static IJsonTypeInfoResolver Json => RhythmJson.Default;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels { get; }

    /// <summary>Puts on top of a background the bursts that would stand out from it.</summary>
    public static SuperimposedHmm WithBursts(HiddenMarkovModel background)
    {
        // In a busy place, a burst adds one standard deviation to each second's count.
        var rate = Math.Max(Settings.MinBurstRate, Math.Sqrt(MeanRate(background)));
        var bursts = new HiddenMarkovModel(
            [[1 - Settings.BurstStarts, Settings.BurstStarts], [Settings.BurstEnds, 1 - Settings.BurstEnds]],
            new PoissonEmission(0, rate));
        return new SuperimposedHmm([background], bursts);
    }

    /// <summary>What was found to be normal, for the user.</summary>
    public IReadOnlyList<string> Describe()
    {
        var levels = Rates.Order().Select(rate => (60 * rate).ToString("0.#", CultureInfo.InvariantCulture));
        return [$"arrivals a minute: {string.Join(" or ", levels)}"];
    }

    /// <summary>One that is known stays on, however few counts are left.</summary>
    public static Decision Choose(Lesson lesson)
    {
        var choice = RhythmLearner.Choose(lesson.Clips, lesson.Request != Request.Formation, lesson.EarlierArrivals);
        return choice.Used || !lesson.Known.OfType<RhythmModel>().Any()
            ? new Decision(choice.Used, choice.Reason)
            : new Decision(true, "it was learned from earlier footage");
    }

    public static RhythmModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson) =>
        lesson.Known.OfType<RhythmModel>().FirstOrDefault() is { } known
        && !RhythmLearner.Choose(lesson.Clips, isWanted: true, lesson.EarlierArrivals).Used
            ? known
            : RhythmLearner.Learn(clips, lesson.FalseAlarmsPerHour, lesson.Seed, lesson.EarlierArrivals);

    /// <summary>A chain is no sum, so the later one is learned from the earlier counts too.</summary>
    public RhythmModel Merge(RhythmModel later) => later;

    public IActivityScorer Start(int seed) => new BurstScorer(_chains, UsualRate);

    private static double MeanRate(HiddenMarkovModel chain) =>
        chain.Stationary.Zip(chain.Emission.Mean, (share, rate) => share * rate).Sum();
}

[JsonSerializable(typeof(RhythmModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class RhythmJson : JsonSerializerContext;
