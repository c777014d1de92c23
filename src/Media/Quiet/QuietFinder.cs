using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Quiet;

/// <summary>
/// Follows the decoding of one file, learns from its empty groups, and finds where a run of quiet ones begins. It
/// starts no process while the view is busy.
/// </summary>
internal sealed class QuietFinder(string path, VideoInfo info, DecodingPlan plan, QuietWatch watch) : IDisposable
{
    // In seconds: the first wait after finding that the sizes say nothing.
    private const double Rest = 30;

    // In seconds: after so long a busy time, a new list is quicker than reading on in the old.
    private const double Stale = 60;

    private readonly QuietSettings _settings = watch.Settings;
    private PacketList? _packets;
    private PictureGroup? _unproved;
    private double _decodedFrom;
    private double _lastAsked;

    // The fewest frames that are worth passing over.
    private double LeastFrames =>
        _settings.RestartCost / (((double)info.Size.Width * info.Size.Height) + _settings.FrameCost);

    /// <summary>The run that begins with the frame after this one, if any does.</summary>
    public QuietRun? After(double stamp)
    {
        if (watch.Idle < _settings.LeastIdle
            || watch.IsResting
            || (_packets is null && (info.Duration - stamp) * info.FrameRate < 2 * LeastFrames))
        {
            return null;
        }

        if (_packets is null || stamp - _lastAsked > Stale)
        {
            _packets?.Dispose();
            _packets = new PacketList(path, info, stamp - Math.Min(watch.Idle, 2 * _settings.LongestGroup));
        }

        _lastAsked = stamp;
        return PassDecoded(_packets, stamp) ? Try(_packets) : null;
    }

    /// <summary>Notes that the frames before this stamp were not decoded, and so teach nothing.</summary>
    public void Resume(double stamp) => (_decodedFrom, _lastAsked, _unproved) = (stamp, stamp, null);

    public void Dispose() => _packets?.Dispose();

    // Returns whether the frame is the last of its group.
    private bool PassDecoded(PacketList packets, double stamp)
    {
        var isLast = false;
        LearnIfProved(stamp);
        while (packets[0] is { } group && group.Stamps[^1] < stamp + PictureGroup.Rounding)
        {
            packets.DropFirst();
            (_unproved, isLast) = (group, group.Stamps[^1] > stamp - PictureGroup.Rounding);
            LearnIfProved(stamp);
        }

        return isLast;
    }

    private void LearnIfProved(double stamp)
    {
        if (_unproved is { } group && stamp - group.End >= _settings.Proof)
        {
            if (group.Start >= Math.Max(_decodedFrom, stamp - watch.Idle) - PictureGroup.Rounding)
            {
                watch.Sizes.Learn(group);
            }

            _unproved = null;
        }
    }

    private QuietRun? Try(PacketList packets)
    {
        if (watch.Sizes is { AreKnown: true, AreTelling: false })
        {
            watch.Fail(Rest);
            return null;
        }

        var (groups, frames, needed) = (new List<PictureGroup>(), 0, 0);
        while (packets[groups.Count] is { } group
            && watch.Sizes.AreUsual(group)
            && (group.Start - _lastAsked < _settings.Horizon || frames < LeastFrames))
        {
            groups.Add(group);
            needed += frames < LeastFrames ? 1 : 0;
            frames += group.Stamps.Length;
        }

        if (frames < LeastFrames)
        {
            return null;
        }

        var run = new QuietRun(path, info, plan, groups, watch);
        if (run.Has(needed))
        {
            watch.Succeed();
            return run;
        }

        run.Dispose();
        watch.Fail(groups[needed - 1].End - groups[0].Start);
        return null;
    }
}
