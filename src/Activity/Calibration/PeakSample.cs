using MathNet.Numerics.Statistics;

namespace ChangeDetection.Activity.Calibration;

/// <summary>
/// A bounded sample of the held-out peaks of a model's footage, from which thresholds can be found again without it.
/// Each moment of footage has a key, uniform from 0 to 1, and the sample is of the moments whose keys are below
/// <paramref name="Share"/> (priority sampling). So all channels keep the same moments, and samples can be merged.
/// </summary>
/// <param name="End">In seconds: the end of the clock on which the peaks are dated.</param>
/// <param name="Share">The share of the footage that the sample stands for.</param>
/// <param name="Channels">By name.</param>
internal sealed record PeakSample(double End, double Share, IReadOnlyDictionary<string, ChannelPeaks> Channels)
{
    public static readonly PeakSample Empty = new(0, 1, new Dictionary<string, ChannelPeaks>());

    // The sample stands for no more footage than may raise this many alarms, which fixes a rate to about 15%.
    private const double MostAlarms = 40;

    // Enough for a tail of several incidents for each of those alarms.
    private const int MostPeaks = 250;

    // In seconds: the length of a moment, and the space between two lots of footage on the clock.
    private const double Moment = 10;
    private const double BetweenLots = 3600;

    // Its multiples fill the unit interval more evenly than random numbers do.
    private static readonly double GoldenRatio = (1 + Math.Sqrt(5)) / 2;

    /// <summary>The sample with more footage in it.</summary>
    /// <param name="scores">That footage's statistics.</param>
    /// <param name="seconds">Its length.</param>
    /// <param name="alarmsPerHour">The rate for which thresholds will be set.</param>
    public PeakSample Add(HeldOutScores scores, double seconds, double alarmsPerHour)
    {
        var times = scores.Times!;
        var shift = End + BetweenLots - times[0];
        var channels = Channels.ToDictionary();
        foreach (var (i, channel) in scores.Channels.Index())
        {
            var values = scores.Values[i];
            var peaks = Declustering.Peaks(values, times, frame => scores.BlameAt(i, frame))
                .Select(peak => Stored(peak, times[peak.Top] + shift));
            var more = new ChannelPeaks(seconds, values.Length, Finite(Math.Max(0, values.Median())), [.. peaks])
            {
                Ceiling = double.IsFinite(channel.Ceiling) ? channel.Ceiling : null,
            };
            channels[channel.Name] = channels.GetValueOrDefault(channel.Name)?.Merge(more) ?? more;
        }

        var alarms = alarmsPerHour * channels.Values.Max(channel => channel.Seconds) / 3600;
        return Thinned(times[^1] + shift, Math.Min(Share, MostAlarms / alarms), channels);
    }

    /// <summary>The sample of footage that counts for only a share of its length.</summary>
    public PeakSample Faded(double keep) => Thinned(End, Math.Min(1, Share / keep), Channels.ToDictionary(
        pair => pair.Key,
        pair => pair.Value with
        {
            Seconds = keep * pair.Value.Seconds,
            Frames = keep * pair.Value.Frames,
            Peaks = Array.ConvertAll(pair.Value.Peaks, peak => peak with { Key = Finite(peak.Key / keep) }),
        }));

    /// <exception cref="InvalidDataException">The stored numbers are out of range.</exception>
    public void Validate()
    {
        if (Share is not (> 0 and <= 1) || !Channels.Values.All(channel =>
            channel is { Seconds: > 0, Frames: > 0 }
                && channel.Peaks.All(peak => peak is { Heights: [_, ..], Frames: > 0 })))
        {
            throw new InvalidDataException("its sample of peaks is out of range");
        }
    }

    private static PeakSample Thinned(double end, double share, Dictionary<string, ChannelPeaks> channels) => new(
        end,
        share,
        channels.ToDictionary(pair => pair.Key, pair => pair.Value with
        {
            Peaks =
            [
                .. pair.Value.Peaks.Where(peak => peak.Key < share)
                    .OrderByDescending(peak => peak.Heights[0]).Take(MostPeaks),
            ],
        }));

    private static StoredPeak Stored(Peak peak, double time) => new(
        Math.Round(time, 1),
        (float)(Math.Floor(1e6 * (Math.Floor(time / Moment) * GoldenRatio % 1)) / 1e6),
        peak.Length,
        [
            .. peak.Joined.Prepend(peak).Take(CalibrationSettings.Default.MaxPeaksOfIncident)
                .Select(part => Finite(part.Height)),
        ]);

    private static float Finite(double value) => (float)double.MinNumber(value, 1e30);
}

/// <summary>One statistic's part of a <see cref="PeakSample"/>.</summary>
/// <param name="Seconds">The length of all the footage on which it was scored, after any fading.</param>
/// <param name="Frames">The same in frames.</param>
/// <param name="Rest">Its median value.</param>
/// <param name="Peaks">The highest incidents of the sampled moments, the highest first.</param>
internal sealed record ChannelPeaks(double Seconds, double Frames, double Rest, StoredPeak[] Peaks)
{
    /// <summary>The most that the statistic could be under the latest model, if it is bounded.</summary>
    public double? Ceiling { get; init; }

    /// <summary>
    /// Adds later peaks. The more have passed elsewhere, the rarer is a place where none has: a statistic whose ceiling
    /// moves with the footage would now give its earlier peaks as far below the new ceiling as they were below the old.
    /// </summary>
    public ChannelPeaks Merge(ChannelPeaks later)
    {
        var rise = (float)(later.Ceiling - Ceiling ?? 0);
        var moved =
            Peaks.Select(peak => peak with { Heights = Array.ConvertAll(peak.Heights, height => height + rise) });
        return later with
        {
            Seconds = Seconds + later.Seconds,
            Frames = Frames + later.Frames,
            Rest = double.Lerp(Rest, later.Rest, later.Frames / (Frames + later.Frames)),
            Peaks = [.. moved, .. later.Peaks],
        };
    }
}

/// <summary>The stored form of a <see cref="Peak"/>.</summary>
/// <param name="Time">Of its top, in seconds.</param>
/// <param name="Key">That moment's key.</param>
/// <param name="Frames">How many an alarm raised only there would last.</param>
/// <param name="Heights">Its own, and then those of the highest that joined it.</param>
internal sealed record StoredPeak(double Time, float Key, int Frames, float[] Heights);
