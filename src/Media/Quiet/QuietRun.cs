using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Quiet;

/// <summary>
/// Decodes the keyframes of consecutive groups whose packets are usual, for as long as each is like the next.
/// </summary>
internal sealed class QuietRun : IDisposable
{
    private readonly IReadOnlyList<PictureGroup> _groups;
    private readonly QuietWatch _watch;
    private readonly DecoderProcess _decoder;
    private readonly int _bytes;
    private readonly Queue<(PictureGroup Group, byte[] Keyframe)> _proved = [];
    private readonly Stack<byte[]> _spare = [];
    private (byte[] Pixels, float[] Blocks)? _next;
    private byte[]? _shown;
    private int _count;

    public QuietRun(
        string path, VideoInfo info, DecodingPlan plan, IReadOnlyList<PictureGroup> groups, QuietWatch watch)
    {
        (_groups, _watch, _bytes) = (groups, watch, plan.Layout.Bytes(plan.Size));
        _decoder = new DecoderProcess(
            path, info, plan with { From = groups[0].Start, Interval = 0, Keyframes = groups.Count + 1 });
        _next = Read(groups[0].Start);
    }

    /// <summary>The groups that have not been taken. Their keyframes may yet show that some are not quiet.</summary>
    public IEnumerable<PictureGroup> Remaining => _groups.Skip(_count - _proved.Count);

    /// <summary>The stamp at which it ends, at the latest.</summary>
    public double End => _groups[^1].End;

    /// <summary>Whether at least so many groups are quiet, from the next on.</summary>
    public bool Has(int groups)
    {
        while (_proved.Count < groups && _count < _groups.Count && _next is { } first)
        {
            var group = _groups[_count++];
            _next = Read(group.End) is { } last && _watch.Changes.AreAlike(first.Blocks, last.Blocks, _watch.Time)
                ? last
                : null;
            if (_next is not null)
            {
                _proved.Enqueue((group, first.Pixels));
            }
        }

        return _proved.Count >= groups;
    }

    /// <summary>The next group, which must be quiet. Its keyframe is valid until the one after is taken.</summary>
    public (PictureGroup Group, byte[] Keyframe) Take()
    {
        if (_shown is not null)
        {
            _spare.Push(_shown);
        }

        (var group, _shown) = _proved.Dequeue();
        return (group, _shown);
    }

    public void Dispose() => _decoder.Dispose();

    // Null if it is lost or damaged, which the full decoding will then report.
    private (byte[] Pixels, float[] Blocks)? Read(double stamp)
    {
        var pixels = _spare.TryPop(out var spare) ? spare : new byte[_bytes];
        return _decoder.TryRead(pixels, [], out var entry)
            && !entry.FollowsDamage
            && Math.Abs(_groups[0].Start + entry.Stamp - stamp ?? 1) < 4 * PictureGroup.Rounding
            ? (pixels, _watch.Changes.Blocks(pixels))
            : null;
    }
}
