using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Video;
using ChangeDetection.Vision.Foreground;

namespace ChangeDetection.Pipeline.Training;

/// <summary>Learns the empty view from footage.</summary>
internal static class ViewLearner
{
    // In seconds. Traffic has cleared any place at some time within this, and the light has not changed much.
    private const double LongestLook = 120;
    private const int MostClips = 12;

    public static View Learn(
        IReadOnlyList<Footage> footage, TrainingOptions options, IProgress<double> progress, CancellationToken cancel)
    {
        var source = footage[0].Info.Size;
        var size = Background.WorkingSize(source, footage[0].Info.Aspect);
        var watched = WatchedArea.Of(options, source, size);
        var clips = Math.Min(footage.Count, MostClips);
        var learner = new BackgroundLearner(size);
        for (var i = 0; i < clips; i++)
        {
            try
            {
                Look(footage[i * footage.Count / clips], LongestLook / clips, learner, share =>
                {
                    cancel.ThrowIfCancellationRequested();
                    progress.Report((i + share) / clips);
                });
            }
            catch (InvalidDataException) when (i < clips - 1 || !learner.IsEmpty)
            {
                // The other clips show the view. This one's fault is reported when it is analysed.
            }
        }

        return new View(source.Width, source.Height, learner.Finish(), watched);
    }

    /// <summary>About how long <see cref="Learn"/> takes, where analysing all the footage takes 1.</summary>
    public static double Cost(IEnumerable<Footage> footage) =>
        0.5 * LongestLook / Math.Max(LongestLook, footage.Sum(clip => clip.Info.Duration ?? 0));

    private static void Look(Footage clip, double seconds, BackgroundLearner learner, Action<double> report)
    {
        var pixels = new byte[learner.Size.Width * learner.Size.Height];
        var (seen, last) = (0.0, 0.0);
        using var reader = clip.Skim(learner.Size, interval: 0.25);
        while (reader.TryRead(pixels, out var time) && (seen += Math.Min(time - last, 1)) <= seconds)
        {
            if (reader.HasPixels)
            {
                learner.Add(pixels);
            }

            report(Math.Min(1, seen / Math.Min(seconds, clip.Info.Duration ?? seconds)));
            last = time;
        }
    }
}
