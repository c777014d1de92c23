using System.Collections;

namespace ChangeDetection.Activity.Calibration;

/// <summary>
/// Cuts the training footage into a few long runs, each held out in turn. Long runs matter: a frame held out on
/// its own shows the same people as its neighbours, and would look more normal than new footage does.
/// </summary>
internal static class Folds
{
    public const int Count = 5;

    private const int LeadInFrames = 150;

    public static IEnumerable<Fold> Of(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var starts = new long[clips.Count + 1];
        for (var i = 0; i < clips.Count; i++)
        {
            starts[i + 1] = starts[i] + clips[i].Count;
        }

        var total = starts[^1];
        for (var fold = 0; fold < Count; fold++)
        {
            var (from, to) = (Cut(fold), Cut(fold + 1));
            yield return new Fold([.. Between(0, from), .. Between(to, total)], [.. Between(from, to)]);
        }

        // A cut moves to the start of a clip when one is near.
        long Cut(int index)
        {
            var even = total * index / Count;
            var nearest = starts.MinBy(start => Math.Abs(start - even));
            return Math.Abs(nearest - even) * Count * 4 < total ? nearest : even;
        }

        IEnumerable<Stretch> Between(long from, long to) => clips
            .Select((clip, i) => new Stretch(
                clip, (int)Math.Clamp(from - starts[i], 0, clip.Count), (int)Math.Clamp(to - starts[i], 0, clip.Count)))
            .Where(stretch => stretch.Count > 0);
    }

    public sealed record Fold(IReadOnlyList<IReadOnlyList<Snapshot>> Fitted, IReadOnlyList<Stretch> HeldOut);

    public sealed class Stretch(IReadOnlyList<Snapshot> clip, int from, int to) : IReadOnlyList<Snapshot>
    {
        public int Count => to - from;

        public Snapshot this[int index] => clip[from + index];

        /// <summary>
        /// The frames just before it, which give filters and paths the past that they would have had.
        /// </summary>
        public Stretch LeadIn() => new(clip, Math.Max(0, from - LeadInFrames), from);

        public IEnumerator<Snapshot> GetEnumerator() =>
            Enumerable.Range(from, Count).Select(i => clip[i]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
