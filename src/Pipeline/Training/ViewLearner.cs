using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Observing;
using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Training;

/// <summary>Learns the empty view from footage, in each lighting that it shows.</summary>
internal static class ViewLearner
{
    // In working pixels. Objects under this are followed at twice the size, where the footage has the detail.
    private const float SmallObject = 16;

    public static View Learn(
        IReadOnlyList<Footage> footage, TrainingOptions options, IProgress<double> progress, CancellationToken cancel)
    {
        // A detector that cannot be had is better known of before the footage is read.
        var detector = options.Detector is { } choice ? DetectorFile.Remembered(choice) : null;
        _ = detector is null ? null : DetectorFile.Open(detector);

        var info = footage[0].Info;
        var size = Background.WorkingSize(info.Size, info.Aspect);
        var larger = Background.WorkingSize(info.Size, info.Aspect, 4 * Background.WorkingPixels);
        var view = LearnAt(size);
        return larger.Height > 1.4 * size.Height && view.Empty!.ObjectSize < SmallObject ? LearnAt(larger) : view;

        View LearnAt(Size working)
        {
            var watched = WatchedArea.Of(options, info.Size, working);
            var samples = ViewSampler.Sample(footage, working, progress, cancel);
            return Of(samples, info.Size, working, watched) with { Detector = detector };
        }
    }

    /// <summary>About how long <see cref="Learn"/> takes, where analysing all the footage takes 1.</summary>
    public static double Cost(IEnumerable<Footage> footage) =>
        0.5 * ViewSampler.Seconds / Math.Max(ViewSampler.Seconds, footage.Sum(clip => clip.Info.Duration ?? 0));

    /// <summary>The view that some frames show.</summary>
    /// <param name="samples">Frames at the working size, each as its planes of Y, U and V in turn.</param>
    /// <param name="source">The size of the footage.</param>
    /// <param name="size">The working size.</param>
    /// <param name="watched">As in <see cref="View.Watched"/>.</param>
    public static View Of(IReadOnlyList<byte[]> samples, Size source, Size size, byte[]? watched)
    {
        var groups = new LightingMatcher(size.Width * size.Height).Group(samples);
        var lightings = groups.ConvertAll(group => LightingOf(group, size, watched));
        var (main, others) = (lightings[0], lightings.Count > 1 ? lightings[1..] : null);
        return new View(source.Width, source.Height, main.Background, watched, main.Empty, others);
    }

    private static Lighting LightingOf(List<byte[]> samples, Size size, byte[]? watched)
    {
        var background = Median(samples);
        var stretch = ContrastStretch.For(samples, background);
        if (stretch is not null)
        {
            samples = samples.ConvertAll(sample => stretch.Applied(sample, size));
            background = Median(samples);
        }

        var clear = EmptyMoments.Among(samples, background);
        background = clear is null ? background : Median(clear);
        var empty = EmptyViewLearner.Learn(clear ?? samples, background) with { Stretch = stretch };
        return new Lighting(background, empty with { ObjectSize = ObjectSizes.Typical(samples, empty, watched) });

        Background Median(List<byte[]> frames)
        {
            var learner = new BackgroundLearner(size);
            frames.ForEach(sample => learner.Add(sample));
            return learner.Finish();
        }
    }
}
