using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;

namespace ChangeDetection.Pipeline.Scanning;

/// <summary>
/// Finds the pieces of unvetted footage that stand far out from the rest, so that they are not learned as normal and do
/// not raise the thresholds. Calibration sets brief moments aside by itself; this is for what lasts.
/// </summary>
internal static class Vetting
{
    /// <summary>For each clip, the runs of frames that are kept.</summary>
    /// <param name="clips">The footage.</param>
    /// <param name="seconds">Its length.</param>
    /// <param name="scores">Its statistics, each from a model that did not learn from it.</param>
    /// <param name="settings">How far out is far.</param>
    public static List<(int Clip, FrameRange Frames)> Kept(
        IReadOnlyList<IReadOnlyList<Snapshot>> clips, double seconds, HeldOutScores scores, ScanSettings settings)
    {
        var frames = scores.Values[0].Length;
        var each = Math.Max(1, frames / Math.Max(settings.FewestPieces, seconds / settings.Piece));
        var (pieces, start) = (new List<Range>(), 0);
        foreach (var clip in clips.Where(clip => clip.Count > 0))
        {
            var count = (int)Math.Max(1, Math.Round(clip.Count / each));
            pieces.AddRange(Enumerable.Range(0, count).Select(i => Cut(i)..Cut(i + 1)));
            start += clip.Count;

            int Cut(int i) => start + (int)((long)i * clip.Count / count);
        }

        var oddness = new double[pieces.Count];
        foreach (var (channel, values) in scores.Channels.Zip(scores.Values))
        {
            var held = pieces.ConvertAll(piece => Quantile(values[piece], 1 - settings.Lasting));

            // As in calibration: what leaves a bounded statistic's threshold within reach blinds nothing, and stays.
            var reachable = CalibrationSettings.Default.ReachableShare * channel.Ceiling;
            var least = Math.Max(channel.LeastThreshold, double.IsFinite(reachable) ? reachable : 0);
            var level = Math.Max(least, settings.OutlierRatio * Quantile(held, settings.NormalShare));
            oddness = [.. oddness.Zip(held, (most, own) => Math.Max(most, own / level))];
        }

        var isKept = Enumerable.Repeat(true, frames).ToArray();
        var odd = pieces.Zip(oddness).Where(piece => piece.Second > 1).OrderByDescending(piece => piece.Second);
        foreach (var (piece, _) in odd.Take((int)((1 - settings.NormalShare) * pieces.Count)))
        {
            isKept.AsSpan(piece).Clear();
        }

        var (kept, first) = (new List<(int, FrameRange)>(), 0);
        foreach (var (i, clip) in clips.Index())
        {
            kept.AddRange(FrameRange.Runs(isKept.AsSpan(first, clip.Count)).Select(run => (i, run)));
            first += clip.Count;
        }

        return kept;
    }

    private static float Quantile(IReadOnlyList<float> values, double share) =>
        values.Order().ElementAt((int)(share * (values.Count - 1)));
}
