using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ChangeDetection.Activity.Calibration;

/// <summary>A 90% credible interval for how often footage like the training footage raises an incident.</summary>
/// <param name="Low">Its lower end.</param>
/// <param name="High">Its upper end.</param>
internal sealed record RateInterval(double Low, double High)
{
    private const int Draws = 1000;

    // Jeffreys's prior on a Poisson rate adds this to a count.
    private const double PriorCount = 0.5;

    /// <summary>
    /// In incidents for each length of the training footage. It allows for the uncertainty of each tail's scale, shape
    /// and number of peaks, and for oddities that no tail describes, which short footage may have missed altogether.
    /// </summary>
    /// <param name="channels">Each statistic's fit, and its threshold.</param>
    /// <param name="oddities">How many incidents were set aside.</param>
    public static RateInterval Of(IEnumerable<(TailFit Fit, double Threshold)> channels, int oddities)
    {
        var random = new Random(0);
        var rates = Gamma.Samples(random, oddities + PriorCount, 1).Take(Draws).ToArray();
        foreach (var (fit, threshold) in channels.Where(each => each.Threshold <= each.Fit.Ceiling))
        {
            var (tails, posterior) = Posterior(fit.Tail, random);
            var excess = Math.Max(0, threshold - fit.Tail.Floor);
            for (var draw = 0; draw < Draws; draw++)
            {
                var peaks = Gamma.Sample(random, fit.Tail.Count + PriorCount, 1);
                rates[draw] += peaks * Math.Exp(-tails[posterior.Sample()].Hazard(excess));
            }
        }

        return new RateInterval(rates.Quantile(0.05), rates.Quantile(0.95));
    }

    /// <summary>From a count in so many seconds to a rate an hour, to two significant figures.</summary>
    public RateInterval PerHour(double seconds) => new(Rounded(Low * 3600 / seconds), Rounded(High * 3600 / seconds));

    private static double Rounded(double rate) => double.Parse(rate.ToString("G2", null), null);

    // On a grid that reaches four standard errors either side of the fitted log scale.
    private static (ParetoTail[] Tails, Categorical Chances) Posterior(TailFit.Exceedances tail, Random random)
    {
        const int Steps = 20;
        var reach = 4 * Math.Sqrt(2 / tail.Excesses.Sum(peak => peak.Weight));
        var tails = (
            from shape in Enumerable.Range(-Steps, (2 * Steps) + 1)
            from scale in Enumerable.Range(-Steps, (2 * Steps) + 1)
            let factor = Math.Exp(reach * scale / Steps)
            select new ParetoTail(factor * tail.Distribution.Scale, ParetoTail.MaxShape * shape / Steps)).ToArray();
        var logs = Array.ConvertAll(
            tails, each => each.LogPosterior(tail.Excesses, CalibrationSettings.Default.ShapePenalty));
        var most = logs.Max();
        return (tails, new Categorical(Array.ConvertAll(logs, log => Math.Exp(log - most)), random));
    }
}
