namespace ChangeDetection.Media.Video;

/// <summary>Measures the rate at which frames were taken, from timestamps that may have gaps and bursts.</summary>
internal static class Cadence
{
    /// <summary>A step under this share of the usual one may be catching up. Half is a common change of rate.</summary>
    public const double ShortShare = 0.45;

    // In seconds. Frames closer than this arrived together, unless the camera takes over 80 a second.
    private const double BurstStep = 0.012;

    // A step is a gap in the recording if it is over this many usual steps, and also over this many seconds.
    private const double GapSteps = 4;
    private const double GapSeconds = 0.5;

    /// <summary>The mean time from frame to frame, leaving out gaps; null if the stamps never rise.</summary>
    public static double? UsualStep(IReadOnlyList<double> stamps)
    {
        var rough = SortedSteps(stamps, BurstStep);
        var steps = rough.Count == 0 ? [] : SortedSteps(stamps, Math.Max(BurstStep, ShortShare * Median(rough)));
        if (steps.Count == 0)
        {
            return stamps.Count > 1 && stamps[^1] > stamps[0] ? (stamps[^1] - stamps[0]) / (stamps.Count - 1) : null;
        }

        var longest = Math.Max(GapSteps * Median(steps), GapSeconds);
        return steps.Where(step => step <= longest).Average();
    }

    /// <summary>Whether a step is too short to be the camera's own.</summary>
    public static bool IsBurst(double step, double usualStep) => step < Math.Min(BurstStep, usualStep / 3);

    private static double Median(List<double> sorted) => sorted[(sorted.Count - 1) / 2];

    private static List<double> SortedSteps(IReadOnlyList<double> stamps, double shortStep) =>
        [.. Runs(stamps, shortStep).SelectMany(run => Enumerable.Repeat(run.Seconds / run.Frames, run.Frames)).Order()];

    // A run is a wait and the frames that end it. They share its time, since they were taken during the wait.
    private static List<(double Seconds, int Frames)> Runs(IReadOnlyList<double> stamps, double shortStep)
    {
        var runs = new List<(double Seconds, int Frames)>();
        for (var i = 1; i < stamps.Count; i++)
        {
            var step = stamps[i] - stamps[i - 1];
            if (step >= shortStep)
            {
                runs.Add((step, 1));
            }
            else if (step >= 0 && runs.Count > 0)
            {
                runs[^1] = (runs[^1].Seconds + step, runs[^1].Frames + 1);
            }
        }

        // The sample may end in the middle of a burst.
        return runs is [_, .., { Frames: > 1 }] ? runs[..^1] : runs;
    }
}
