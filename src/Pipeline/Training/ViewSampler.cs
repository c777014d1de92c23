using ChangeDetection.Media.Video;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Training;

/// <summary>Takes sample frames in colour from a few short looks that are spread over the footage.</summary>
internal static class ViewSampler
{
    /// <summary>In seconds, over all the looks. Traffic has cleared any place at some time within this.</summary>
    public const double Seconds = 120;

    private const int Looks = 12;

    // In seconds: frames closer than this show much the same.
    private const double Interval = 0.25;

    public static IReadOnlyList<byte[]> Sample(
        IReadOnlyList<Footage> footage, Size size, IProgress<double> progress, CancellationToken cancel)
    {
        var clips = Math.Min(footage.Count, Looks);
        var looks = Enumerable.Range(0, clips)
            .SelectMany(i => LooksAt(footage[i * footage.Count / clips], Seconds / clips)).ToList();
        var learner = new BackgroundLearner(size);
        foreach (var (i, look) in looks.Index())
        {
            try
            {
                Take(look, learner, share =>
                {
                    cancel.ThrowIfCancellationRequested();
                    progress.Report((i + share) / looks.Count);
                });
            }
            catch (InvalidDataException) when (i < looks.Count - 1 || !learner.IsEmpty)
            {
                // The other looks show the view. This clip's fault is reported when it is analysed.
            }
        }

        return learner.Samples;
    }

    // A long clip may pass from day to night, or begin with someone who stays for minutes.
    private static IEnumerable<Look> LooksAt(Footage clip, double seconds)
    {
        var count = clip.CanJump && clip.Info.Duration > 1.5 * seconds ? (int)Math.Round(Looks * seconds / Seconds) : 1;
        return Enumerable.Range(0, count)
            .Select(i => new Look(clip, i * clip.Info.Duration / count ?? 0, seconds / count));
    }

    private static void Take(Look look, BackgroundLearner learner, Action<double> report)
    {
        const PixelLayout Layout = PixelLayout.GreyWithChroma;
        var (clip, from, seconds) = look;
        var pixels = new byte[Layout.Bytes(learner.Size)];
        var (seen, last, taken) = (0.0, (double?)null, double.NegativeInfinity);
        using var reader = from > 0
            ? clip.ReadFrom(from, learner.Size, Layout)
            : clip.Skim(learner.Size, Interval, layout: Layout);
        while (reader.TryRead(pixels, out var time) && (seen += Math.Min(time - last ?? 0, 1)) <= seconds)
        {
            if (reader.HasPixels && time - taken >= Math.Min(Interval, clip.Info.Duration / 100 ?? 0))
            {
                learner.Add(pixels);
                taken = time;
            }

            report(Math.Min(1, seen / Math.Min(seconds, clip.Info.Duration ?? seconds)));
            last = time;
        }
    }

    private sealed record Look(Footage Clip, double From, double Seconds);
}
