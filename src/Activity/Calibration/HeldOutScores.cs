using System.Collections.Concurrent;

namespace ChangeDetection.Activity.Calibration;

/// <summary>Every training frame's statistics, each from a model that was fitted without that stretch.</summary>
/// <param name="Channels">The statistics.</param>
/// <param name="Values">For each channel, its value in each frame, one stretch after another.</param>
internal sealed record HeldOutScores(IReadOnlyList<Channel> Channels, IReadOnlyList<float[]> Values)
{
    // In seconds: put between clips, so that no incident spans two.
    private const double BetweenClips = 3600;

    /// <summary>Each frame's time, on one rising clock. Without them, every peak counts as an incident.</summary>
    public double[]? Times { get; init; }

    /// <summary>For each channel, what it was about at the frames where it has a local maximum.</summary>
    public IReadOnlyList<IReadOnlyDictionary<int, Blame>> Blames { get; init; } = [];

    public static HeldOutScores Of(
        IReadOnlyList<IReadOnlyList<Snapshot>> clips,
        IReadOnlyList<Channel> channels,
        IReadOnlyList<IActivityModel> withoutFold,
        int seed,
        int jobs,
        CancellationToken cancel)
    {
        var times = new double[clips.Sum(clip => clip.Count)];
        var values = channels.Select(_ => new float[times.Length]).ToArray();
        var blames = channels.Select(_ => new ConcurrentDictionary<int, Blame>()).ToArray();
        var folds = Folds.Of(clips).ToList();
        Jobs.Run(folds.Count, jobs, ScoreFold, cancel);
        PutOnOneClock(times, clips);
        return new HeldOutScores(channels, values) { Times = times, Blames = blames };

        void ScoreFold(int index)
        {
            var frame = folds.Take(index).Sum(fold => fold.HeldOut.Sum(stretch => stretch.Count));
            foreach (var stretch in folds[index].HeldOut)
            {
                ScoreStretch(withoutFold[index].Start(seed), stretch, frame);
                frame += stretch.Count;
            }
        }

        void ScoreStretch(IActivityScorer scorer, Folds.Stretch stretch, int start)
        {
            var (scores, frame) = (new double[channels.Count], start);
            foreach (var snapshot in stretch.LeadIn())
            {
                scorer.Score(snapshot, scores);
            }

            foreach (var snapshot in stretch)
            {
                cancel.ThrowIfCancellationRequested();
                scorer.Score(snapshot, scores);
                times[frame] = snapshot.Time;
                for (var place = 0; place < scores.Length; place++)
                {
                    var value = values[place][frame] = (float)scores[place];
                    if (value > (frame > start ? Math.Max(0, values[place][frame - 1]) : 0))
                    {
                        // The frame before was no maximum after all.
                        _ = frame > start && blames[place].TryRemove(frame - 1, out _);
                        blames[place][frame] = Blame.Of(scorer.Explain(place));
                    }
                }

                frame++;
            }
        }
    }

    public Blame BlameAt(int channel, int frame) =>
        Blames.ElementAtOrDefault(channel)?.GetValueOrDefault(frame) ?? default;

    private static void PutOnOneClock(double[] times, IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var start = 0;
        foreach (var count in clips.Select(clip => clip.Count).Where(count => count > 0))
        {
            var shift = start == 0 ? 0 : times[start - 1] + BetweenClips - times[start];
            for (var end = start + count; start < end; start++)
            {
                times[start] += shift;
            }
        }
    }
}
