using System.Globalization;
using ChangeDetection.Detection;

namespace ChangeDetection.Activity.Rhythm;

/// <summary>Learns the rhythm of arrivals from normal footage, if there is enough of it.</summary>
internal static class RhythmLearner
{
    private static readonly RhythmSettings Settings = RhythmSettings.Default;

    /// <summary>Whether to learn a rhythm from this footage, and why.</summary>
    public static ActivityChoice Choose(
        IEnumerable<IEnumerable<Snapshot>> clips, bool isWanted, byte[][]? earlier = null)
    {
        var (_, seconds, arrivals) = Count(clips, earlier);
        var minutes = (seconds / 60.0).ToString("0.#", CultureInfo.InvariantCulture);
        var lack = isWanted switch
        {
            false => "not asked for",
            _ when seconds < Settings.MinFootage =>
                "the footage is too short to learn a rhythm, which takes about 10 minutes in "
                + $"clips of a minute or more; it has {minutes}",
            _ when arrivals < Settings.MinArrivals =>
                $"too few arrivals to learn a rhythm, which takes {Settings.MinArrivals}; the footage has {arrivals}",
            _ => null,
        };
        return new ActivityChoice("burst", lack is null, lack ?? $"{arrivals} arrivals in {minutes} minutes");
    }

    /// <param name="clips">The snapshots of each training clip.</param>
    /// <param name="falseAlarmsPerHour">The most that this detector may raise on its own.</param>
    /// <param name="seed">For the simulation that sets the least threshold.</param>
    /// <param name="earlier">What <see cref="Counts"/> kept of other footage.</param>
    public static RhythmModel Learn(
        IEnumerable<IEnumerable<Snapshot>> clips, double falseAlarmsPerHour, int seed, byte[][]? earlier = null)
    {
        var (stretches, seconds, arrivals) = Count(clips, earlier);
        if (arrivals == 0)
        {
            throw new InvalidDataException("Nothing arrives.");
        }

        var best = BestChain(stretches, arrivals / seconds);
        double[][] transition = [.. best.Rows.Chunk(best.States)];
        double[] rates = [.. best.Emission.Mean.Select(rate => Math.Max(rate, Settings.MinRate))];

        // Footage seldom lasts long enough to show a rare false alarm, but the chain can be run for weeks. It is run
        // one standard error busier than it was learned, since false alarms rise steeply with the true rate.
        SuperimposedHmm Chains(double scale) => RhythmModel.WithBursts(
            new HiddenMarkovModel(transition, new PoissonEmission([.. rates.Select(rate => scale * rate)])));
        var threshold = PageThreshold.Relation(new PageTest(Chains(1)), Chains(1 + (1 / Math.Sqrt(arrivals))), seed)(
            Math.Max(60, 3600 / falseAlarmsPerHour));
        return new RhythmModel(transition, rates, threshold);
    }

    /// <summary>
    /// The arrivals in each second of the latest stretches, from which a rhythm can be learned again.
    /// </summary>
    public static byte[][] Counts(IEnumerable<IEnumerable<Snapshot>> clips, byte[][]? earlier) => Latest(
        [.. Count(clips, earlier).Stretches.Select(counts => Array.ConvertAll(counts, byte.CreateSaturating))],
        Settings.MaxKept);

    /// <summary>The last so many seconds of such counts.</summary>
    public static byte[][] Latest(byte[][] stretches, double seconds)
    {
        var excess = stretches.Sum(counts => counts.Length) - (int)seconds;
        var kept = new List<byte[]>();
        foreach (var counts in stretches)
        {
            kept.Add(counts[Math.Clamp(excess, 0, counts.Length)..]);
            excess -= counts.Length;
        }

        return [.. kept.Where(counts => counts.Length >= Settings.MinStretch)];
    }

    private static (double[][] Stretches, int Seconds, double Arrivals) Count(
        IEnumerable<IEnumerable<Snapshot>> clips, byte[][]? earlier)
    {
        var stretches = (earlier ?? []).Select(counts => Array.ConvertAll(counts, count => (double)count))
            .Concat(clips.SelectMany(Stretches)).Where(counts => counts.Length >= Settings.MinStretch).ToArray();
        return (stretches, stretches.Sum(counts => counts.Length), stretches.Sum(counts => counts.Sum()));
    }

    private static IEnumerable<double[]> Stretches(IEnumerable<Snapshot> clip)
    {
        var counter = new ArrivalCounter();
        var counts = new List<double>();
        foreach (var snapshot in clip)
        {
            counter.Add(snapshot, counts);
            if (counter.IsNewStretch)
            {
                yield return [.. counts];
                counts.Clear();
            }
        }

        yield return [.. counts];
    }

    /// <summary>Adds states for as long as Akaike's criterion improves.</summary>
    private static HiddenMarkovModel BestChain(double[][] stretches, double meanRate)
    {
        var best = (Chain: Guess(1, meanRate), Merit: double.NegativeInfinity);
        for (var states = 1; states <= RhythmModel.MostStates; states++)
        {
            var chain = BaumWelch.Learn(Guess(states, meanRate), stretches);
            var merit = stretches.Sum(chain.LogLikelihood) - (states * states);
            if (merit <= best.Merit)
            {
                break;
            }

            best = (chain, merit);
        }

        return best.Chain;
    }

    /// <summary>Levels a factor of three apart around the mean, each lasting about half a minute.</summary>
    private static HiddenMarkovModel Guess(int states, double meanRate)
    {
        const double Change = 1 / 30.0;
        var all = Enumerable.Range(0, states).ToList();
        return new HiddenMarkovModel(
            [.. all.Select(from => all.Select(to => (Change / states) + (from == to ? 1 - Change : 0)).ToArray())],
            new PoissonEmission([.. all.Select(state => meanRate * Math.Pow(3, state - ((states - 1) / 2.0)))]));
    }
}
