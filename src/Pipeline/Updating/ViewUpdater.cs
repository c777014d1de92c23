using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Training;
using ChangeDetection.Vision.Foreground;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Updating;

/// <summary>Adds to a model's view the lightings of new footage that it has not seen.</summary>
internal static class ViewUpdater
{
    // Beyond this the oldest that was added goes, so that a model's size is bounded. The first always stays.
    private const int MostOthers = 5;

    public static View Extend(
        View view, IReadOnlyList<Footage> footage, IProgress<double> progress, CancellationToken cancel)
    {
        if (view.Empty is null)
        {
            return view;
        }

        var size = new Size(view.Background.Width, view.Background.Height);
        var pixels = size.Width * size.Height;
        var matcher = new LightingMatcher(pixels);
        var known = view.Lightings().Select(lit => new LightingMatcher.Lit(lit.Empty!)).ToList();
        var prints = view.Lightings().Select(lit => ViewPrint.Of(lit.Background.Level, size)).ToList();
        var samples = ViewSampler.Sample(footage, size, progress, cancel);
        var unknown = samples.Where(IsUnknown).Where(ShowsTheView).ToList();
        if (!LightingMatcher.IsEnough(unknown.Count, samples.Count))
        {
            return view;
        }

        var added = ViewLearner.Of(unknown, new Size(view.Width, view.Height), size, view.Watched).Lightings();
        return view with { Others = [.. (view.Others ?? []).Concat(added).TakeLast(MostOthers)] };

        bool IsUnknown(byte[] sample) => known.TrueForAll(lit =>
            matcher.Distance(
                lit, sample, LightingMatcher.Colourfulness(sample.AsSpan(pixels))) >= LightingMatcher.Apart);

        // Another camera's view must not pass for a new lighting.
        bool ShowsTheView(byte[] sample) =>
            ViewPrint.Of(sample[..pixels], size) is { IsBlank: false } print && prints.Exists(print.Matches);
    }
}
