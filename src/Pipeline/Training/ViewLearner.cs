using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Video;
using ChangeDetection.Vision.Figures;
using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Silhouettes;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Training;

/// <summary>Learns the empty view from footage.</summary>
internal static class ViewLearner
{
    // In seconds. Traffic has cleared any place at some time within this, and the light has not changed much.
    private const double LongestLook = 120;
    private const int MostClips = 12;

    // In working pixels. Objects under this are followed at twice the size, where the footage has the detail.
    private const float SmallObject = 16;

    public static View Learn(
        IReadOnlyList<Footage> footage, TrainingOptions options, IProgress<double> progress, CancellationToken cancel)
    {
        var info = footage[0].Info;
        var size = Background.WorkingSize(info.Size, info.Aspect);
        var larger = Background.WorkingSize(info.Size, info.Aspect, 4 * Background.WorkingPixels);
        var (view, samples) = LearnAt(size, footage, options, progress, cancel);
        return larger.Height > 1.4 * size.Height
            && ObjectSizes.Typical(samples, view.Empty!, view.Watched) < SmallObject
            ? LearnAt(larger, footage, options, progress, cancel).View
            : view;
    }

    /// <summary>About how long <see cref="Learn"/> takes, where analysing all the footage takes 1.</summary>
    public static double Cost(IEnumerable<Footage> footage) =>
        0.5 * LongestLook / Math.Max(LongestLook, footage.Sum(clip => clip.Info.Duration ?? 0));

    private static (View View, IReadOnlyList<byte[]> Samples) LearnAt(
        Size size,
        IReadOnlyList<Footage> footage,
        TrainingOptions options,
        IProgress<double> progress,
        CancellationToken cancel)
    {
        var source = footage[0].Info.Size;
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

        var background = learner.Finish();
        var empty = EmptyViewLearner.Learn(learner.Samples, background);
        return (new View(source.Width, source.Height, background, watched, empty), learner.Samples);
    }

    private static void Look(Footage clip, double seconds, BackgroundLearner learner, Action<double> report)
    {
        var pixels = new byte[PixelLayout.GreyWithChroma.Bytes(learner.Size)];
        var (seen, last) = (0.0, 0.0);
        using var reader = clip.Skim(learner.Size, interval: 0.25, layout: PixelLayout.GreyWithChroma);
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
