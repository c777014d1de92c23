using MathNet.Numerics.Statistics;

namespace ChangeDetection.Activity.Calibration;

/// <summary>
/// The level that a statistic passes in a given number of incidents, from a fit to its highest peaks.
/// </summary>
internal sealed class TailFit
{
    private static readonly CalibrationSettings Settings = CalibrationSettings.Default;

    private readonly double _alarms;
    private readonly double _least;
    private readonly double _rest;
    private readonly int _wanted;

    private TailFit(List<Peak> peaks, double rest, double frames, double alarms, double least, double ceiling)
    {
        (_alarms, _least, Ceiling) = (alarms, least, ceiling);
        _rest = Math.Max(0, rest);
        peaks = peaks.FindAll(peak => peak.Height > _rest);
        _wanted = (int)Math.Max(Settings.MinTailPeaks, 2 * Math.Sqrt(peaks.Count));
        var abnormal = CountAbnormal(peaks, frames);

        var reachable = Math.Max(least, Settings.ReachableShare * ceiling);
        var visitors = peaks.Count(peak => peak.Height > reachable);
        var areFew = visitors <= Math.Max(abnormal, Settings.MaxOddVisitors * (1 + alarms));
        Limit = areFew ? reachable : double.PositiveInfinity;

        // A peak that leaves the threshold within reach blinds nothing, and so stays in the fit.
        abnormal = double.IsFinite(ceiling) ? Math.Min(abnormal, visitors) : abnormal;

        Tail = Fit(peaks[abnormal..]);
        var level = Extrapolate(peaks.ElementAtOrDefault(abnormal)?.Height ?? _rest);

        // Peaks that pile up at the ceiling have no tail, and only a level above them all keeps to the budget.
        var isSaturated = peaks.Count(peak => peak.Height >= 0.99 * ceiling) > Math.Max(alarms, abnormal);
        Level = Math.Clamp(isSaturated ? Math.Max(level, 1.01 * ceiling) : level, least, Limit);
        SetAside = [.. peaks.Take(Math.Max(abnormal, areFew ? visitors : 0)).Where(peak => peak.Height > Level)];
    }

    /// <summary>The threshold.</summary>
    public double Level { get; }

    /// <summary>In how many incidents the fitted tail passes it.</summary>
    public double Alarms => Tail.Count * Math.Exp(-Tail.Distribution.Hazard(Math.Max(0, Level - Tail.Floor)));

    /// <summary>The highest that the threshold may be made. Infinite unless the statistic has a ceiling.</summary>
    public double Limit { get; }

    public double Ceiling { get; }

    /// <summary>The incidents that were taken to be abnormal.</summary>
    public IReadOnlyList<Peak> SetAside { get; }

    /// <summary>The fit to the rest.</summary>
    public Exceedances Tail { get; }

    /// <param name="values">The statistic in each frame.</param>
    /// <param name="alarms">How many incidents that many frames may raise; it may be far below 1.</param>
    /// <param name="least">The lowest threshold that makes sense for the statistic.</param>
    /// <param name="ceiling">The most that the statistic can be.</param>
    /// <param name="peaks">Its peaks, the highest first; null to take each rise and fall for an incident.</param>
    public static TailFit Fit(
        float[] values,
        double alarms,
        double least,
        double ceiling = double.PositiveInfinity,
        List<Peak>? peaks = null) =>
        new(peaks ?? Declustering.Peaks(values), values.Median(), values.Length, alarms, least, ceiling);

    /// <summary>The same from the peaks alone, given the statistic's median and the number of frames.</summary>
    public static TailFit Fit(
        List<Peak> peaks, double median, double frames, double alarms, double least, double ceiling) =>
        new(peaks, median, frames, alarms, least, ceiling);

    /// <summary>
    /// The tail's form comes from the peaks within incidents too, which stand nearer the top than the next incidents
    /// would, and only its rate from the count of incidents. With few peaks, the scale is shrunk, up or down,
    /// towards that of a tail which would just reach the least threshold.
    /// </summary>
    private Exceedances Fit(List<Peak> incidents)
    {
        var heights = incidents.SelectMany(peak => peak.Joined.Prepend(peak).Take(Settings.MaxPeaksOfIncident))
            .Select(peak => peak.Height).OrderDescending().ToList();

        // Where the peaks run out, the tail stands on the statistic's resting value.
        var fewest = (int)Math.Min(Settings.IncidentsPerAlarm * _alarms, incidents.Count);
        var lowest = Math.Min(heights.ElementAtOrDefault(_wanted), incidents.ElementAtOrDefault(fewest)?.Height ?? 0);
        var floor = Math.Max(_rest, lowest);
        var excesses = heights.Where(height => height > floor).Select(h => (Excess: h - floor, Weight: 1.0)).ToList();
        var count = excesses.Count;
        if (count < Settings.MinTailPeaks)
        {
            var scale = _least / Math.Max(4, Math.Log(Settings.PriorPeaks / _alarms));
            excesses.Add((scale, Settings.PriorPeaks * (1 - ((double)count / Settings.MinTailPeaks))));
        }

        var above = incidents.Count(peak => peak.Height > floor);
        return new Exceedances(floor, above, excesses, ParetoTail.Fit(excesses, Settings));
    }

    // A handful of peaks is no tail, and a shrunk scale could end below them, so it starts from the highest.
    private double Extrapolate(double highest)
    {
        var (anchor, above) =
            Tail.Count < Settings.PriorPeaks && _alarms < 1 ? (highest, 1) : (Tail.Floor, Math.Max(Tail.Count, 1));
        return anchor + Tail.Distribution.ExcessAt(Math.Max(0, Math.Log(above / _alarms)));
    }

    /// <summary>
    /// Training footage is not vetted, and may hold a few real events. They are looked for as if the tail were
    /// exponential, and then again on the scale on which the tail of the other peaks is so.
    /// </summary>
    private int CountAbnormal(List<Peak> peaks, double frames)
    {
        var covered = 0;
        var brief = peaks.TakeWhile(peak => (covered += peak.Length) <= Settings.MaxSetAsideShare * frames).Count();
        List<double> heights = [.. peaks.Select(peak => peak.Height), _rest];
        var count = CountAboveGap(heights, Math.Min(brief, _wanted));
        var rest = Fit(peaks[count..]);
        var (floor, tail) = (rest.Floor, rest.Distribution);
        var straightened =
            heights.ConvertAll(height => height > floor ? floor + (tail.Scale * tail.Hazard(height - floor)) : height);
        return CountAboveGap(straightened, count);
    }

    /// <summary>
    /// In an exponential tail the gap below the i-th highest peak, times i, has the same distribution for every i
    /// (Rényi 1953); the peaks above a gap far wider than the lower ones are taken to be abnormal. A mistake adds about
    /// as many false alarms as it sets peaks aside, so the evidence must be stronger the more there are.
    /// </summary>
    private int CountAboveGap(List<double> heights, int most)
    {
        var gaps = heights.Zip(heights.Skip(1)).Select((pair, i) => (i + 1) * (pair.First - pair.Second)).ToList();
        return Enumerable.Range(1, most).LastOrDefault(count =>
        {
            var lower = gaps.Skip(count).Take(_wanted).ToList();
            lower.AddRange(Enumerable.Repeat(_least / 4, Math.Max(0, (int)Settings.PriorPeaks - lower.Count)));
            var chance = Math.Pow(1 + (gaps[count - 1] / lower.Sum()), -lower.Count);
            return chance < Settings.Significance / (count * count);
        });
    }

    /// <param name="Floor">The level that the tail's peaks exceed.</param>
    /// <param name="Count">In how many incidents they do.</param>
    /// <param name="Excesses">By how much, with the prior's pseudo-observation if they are few.</param>
    /// <param name="Distribution">The fit to those.</param>
    public sealed record Exceedances(
        double Floor, int Count, IReadOnlyList<(double Excess, double Weight)> Excesses, ParetoTail Distribution);
}
