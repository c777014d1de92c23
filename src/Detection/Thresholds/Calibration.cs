namespace ChangeDetection.Detection;

/// <summary>Centres the statistics and sets their thresholds by simulating the unchanged system on all cores.</summary>
public static class Calibration
{
    // Fewer simulated alarms than this say little about a rate.
    private const int FewestAlarms = 10;

    /// <summary>
    /// Returns the options with Estat, OL and TE centred on their simulated means, and with thresholds that each
    /// statistic passes equally often and that together give <see cref="DetectorOptions.FalseAlarmRate"/>.
    /// The thresholds hold only with that centring, so use the options as returned, or copies made by <c>with</c>.
    /// </summary>
    /// <param name="model">The unchanged system.</param>
    /// <param name="options">The detector's other settings.</param>
    /// <param name="statistics">Those that are to raise alarms.</param>
    /// <param name="steps">The length of a run. Make it as long as the real sequence unless the system settles.</param>
    /// <param name="runs">The number of runs for the means, and again for the thresholds.</param>
    public static DetectorOptions Simulate(
        IStateSpaceModel model,
        DetectorOptions options,
        IReadOnlyCollection<Statistic> statistics,
        int steps = 100,
        int runs = 1000)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(statistics);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(steps);
        Require.Probability(options.FalseAlarmRate);
        if (statistics.Count == 0 || !statistics.All(options.Computes))
        {
            throw new ArgumentException("Needs statistics that the options compute.", nameof(statistics));
        }

        var allowed = (int)(options.FalseAlarmRate * steps * runs);
        if (allowed < FewestAlarms)
        {
            var needed = Math.Ceiling(FewestAlarms / options.FalseAlarmRate / steps);
            throw new ArgumentOutOfRangeException(nameof(runs), $"This false-alarm rate needs {needed} runs.");
        }

        var centred = Centre(model, options, steps, runs);
        var normal = NormalRuns(model, centred, steps, runs, part: 1);
        var levels = statistics.Distinct().ToDictionary(
            statistic => statistic,
            statistic => normal
                .SelectMany(run => Sustained(Array.ConvertAll(run, step => step[statistic]), options.Persistence))
                .ToArray());
        return centred with { Thresholds = ShareAlarms(levels, allowed) };
    }

    /// <summary>The options with the simulated means alone.</summary>
    internal static DetectorOptions Centre(IStateSpaceModel model, DetectorOptions options, int steps, int runs)
    {
        var plain = options with
        {
            Baseline = null,
            Thresholds = null,
            GeneralisedWindow = 0,
            JointEll = false,
            LikelihoodRatioWindow = 0,
        };
        return options with { Baseline = new Baseline(NormalRuns(model, plain, steps, runs, part: 0)) };
    }

    /// <summary>At each step, the level that a statistic has held for as long as an alarm takes.</summary>
    internal static double[] Sustained(double[] values, int persistence) =>
        [.. values.Select((_, t) => t + 1 < persistence
            ? double.NegativeInfinity
            : values[(t + 1 - persistence)..(t + 1)].Min())];

    private static StepResult[][] NormalRuns(
        IStateSpaceModel model, DetectorOptions options, int steps, int runs, int part) =>
        MonteCarlo.Run(runs, MonteCarlo.Seed(options.Seed, part), random =>
        {
            var detector = new ChangeDetector(model, options with { Seed = MonteCarlo.NextSeed(random) });
            var system = new Simulator(model, random);
            return Enumerable.Range(0, steps).Select(_ => detector.Update(system.Next())).ToArray();
        });

    /// <summary>Lowers all thresholds a rank at a time until the allowed number of steps would be passed.</summary>
    private static Dictionary<Statistic, double> ShareAlarms(Dictionary<Statistic, double[]> levels, int allowed)
    {
        var orders = levels.ToDictionary(
            entry => entry.Key,
            entry => Enumerable.Range(0, entry.Value.Length).OrderByDescending(i => entry.Value[i]).ToArray());
        var alarmed = new HashSet<int>();
        var rank = -1;
        while (alarmed.Count <= allowed)
        {
            rank++;
            alarmed.UnionWith(orders.Values.Select(order => order[rank]));
        }

        return levels.ToDictionary(entry => entry.Key, entry => entry.Value[orders[entry.Key][rank]]);
    }
}
