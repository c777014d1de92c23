using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Observing;
using ChangeDetection.Pipeline.Training;
using ChangeDetection.Vision;
using OpenCvSharp;

namespace ChangeDetection.Accuracy;

/// <summary>The pixels of the figures against changedetection.net's masks, in every frame that is analysed.</summary>
internal static class ForegroundAccuracy
{
    // In the masks: still, shadow (which counts as still), and above that unscored or moving.
    private const byte Shadow = 50;

    private static readonly (string Name, string Clip, string Masks, int FirstScored)[] Sequences =
    [
        ("highway", "highway.mp4", "highway-masks.mkv", 469),
        ("office", "office/test/visitor.mp4", "office/visitor-masks.mkv", 69),
        ("canoe", "canoe/test/boat.mp4", "canoe/boat-masks.mkv", 199),
        ("tree", "tree.mp4", "tree-masks.mkv", 999),
        ("jitter", "jitter.mp4", "jitter-masks.mkv", 899),
    ];

    public static Markdown Table(Bench bench)
    {
        var table = new Markdown("Sequence", "F-measure", "Precision", "Recall");
        var tallies = Sequences.AsParallel().AsOrdered().Select(each => (each.Name, Of(bench, each.Name))).ToList();
        foreach (var (name, tally) in tallies)
        {
            table.Row($"`{name}`", $"{tally.F:0.000}", $"{tally.Precision:0.000}", $"{tally.Recall:0.000}");
        }

        return table.Row("Mean", $"{tallies.Average(each => each.Item2.F):0.000}", "", "");
    }

    /// <summary>
    /// The view is learned from the sequence's normal clip, or else from the frames before those scored.
    /// </summary>
    public static Tally Of(Bench bench, string name)
    {
        var (_, clip, maskFile, firstScored) = Sequences.Single(each => each.Name == name);
        var footage = Footage.Open(bench.Data($"cdnet/{clip}"));
        var training = clip.Contains('/', StringComparison.Ordinal)
            ? bench.TrainingClips($"cdnet/{name}")
            : bench.Filter($"trim=end_frame={firstScored}", footage.Path);
        var options = new TrainingOptions();
        var view = ViewLearner.Learn([Footage.Open(training[0])], options, new Progress<double>(), default);
        var size = new Size(view.Background.Width, view.Background.Height);
        using var observer = new FrameObserver(view);
        using var masks = Footage.Open(bench.Data($"cdnet/{maskFile}")).Read(size, PixelLayout.Grey);
        using Plane<byte> figures = new(size), shifted = new(size);
        var truth = new byte[figures.Pixels.Length];
        long hits = 0, found = 0, real = 0;
        foreach (var snapshot in new VideoClip(footage, view, options).Samples().Select(observer.Observe))
        {
            if (!masks.TryRead(truth, out _) || snapshot.IsCarried || snapshot.Frame < firstScored)
            {
                continue;
            }

            var shift = observer.Perception!.Shift;
            Array.Clear(figures.Pixels);
            foreach (var each in observer.Perception.Objects.Where(each => each.Confidence >= 0.5f))
            {
                each.Blob.Paint(figures, byte.MaxValue);
            }

            var centre = new Point2f(((size.Width - 1) / 2f) - shift.X, ((size.Height - 1) / 2f) - shift.Y);
            Cv2.GetRectSubPix(figures.Mat, size, centre, shifted.Mat);
            for (var i = 0; i < truth.Length; i++)
            {
                var (isFound, isReal) = (shifted.Pixels[i] > 127, truth[i] == 255);
                hits += isFound && isReal ? 1 : 0;
                found += isFound && (isReal || truth[i] <= Shadow) ? 1 : 0;
                real += isReal ? 1 : 0;
            }
        }

        return new Tally(hits, found, real, null);
    }
}
