namespace ChangeDetection.Media.Quiet;

/// <summary>Finds the groups whose packets show nothing, and holds off after their keyframes have shown more.</summary>
internal sealed class QuietFinder(QuietWatch watch)
{
    private double _rest;
    private double _restUntil;
    private int _runFrames;

    /// <summary>Whether the last group was passed over.</summary>
    public bool IsInRun => _runFrames > 0;

    private QuietSettings Settings => watch.Settings;

    /// <summary>The group whose keyframe is to be decoded after this group's. Null to decode every frame.</summary>
    public int? Landing(IndexedVideo video, int group, bool isInRun)
    {
        if (watch.Idle < Settings.LeastIdle || watch.Time < _restUntil)
        {
            return null;
        }

        var (groups, least) = (video.Groups, isInRun ? 1 : LeastFrames(video));
        for (var next = group; groups[next].First - groups[group].First < least; next++)
        {
            if (!IsUsual(next))
            {
                return null;
            }
        }

        // Where no single packet stands out either, nothing can have come and gone, so keyframes are left out too.
        var landing = group + 1;
        for (var seconds = groups[group].Seconds; watch.Sizes.AreStill(groups[landing - 1]); landing++)
        {
            seconds += groups[landing].Seconds;
            if (seconds > Settings.LongestGroup || !IsUsual(landing) || !watch.Sizes.AreStill(groups[landing]))
            {
                break;
            }
        }

        return video.CanEnter(group) && video.CanEnter(landing) ? landing : null;

        bool IsUsual(int each) => each + 1 < groups.Count && watch.Sizes.AreUsual(groups[each]);
    }

    /// <summary>Notes that so many frames are passed over.</summary>
    public void Succeed(IndexedVideo video, int frames)
    {
        _runFrames = (int)Math.Min((long)_runFrames + frames, int.MaxValue);
        _rest = _runFrames >= LeastFrames(video) ? 0 : _rest;
    }

    /// <summary>Notes keyframes that differed. Each time before a run has paid off, the wait doubles.</summary>
    public void Fail(double seconds)
    {
        _rest = Math.Min(Math.Max(seconds, 2 * _rest), Settings.LongestRest);
        _restUntil = watch.Time + _rest;
    }

    /// <summary>Notes that a group is decoded in full.</summary>
    public void EndRun() => _runFrames = 0;

    // The fewest that are worth passing over.
    private double LeastFrames(IndexedVideo video) =>
        Settings.LeastSaving / (((double)video.Format.Size.Width * video.Format.Size.Height) + Settings.FrameCost);
}
