namespace ChangeDetection.Media.Video;

/// <summary>
/// Finds when a video is damaged. The decoder's threads log an error some frames before the frame that it concerns,
/// and how many varies from run to run. So an error only marks the frames after it as suspect, and those are then
/// decoded again in a single thread, where the order is fixed.
/// </summary>
internal sealed class DamageLocator(string path, VideoInfo info)
{
    // In frames: well over what FFmpeg's queues and decoding threads hold between them.
    private const int Suspected = 100;

    // In seconds. A jump goes back this far, since without an index it may land just after a key frame.
    private const double Lead = 15;

    // Past these, the rest of the damage is not placed, which bounds the time and the memory.
    private const int MostDamagedFrames = 500;
    private const int MostSuspects = Suspected * MostDamagedFrames * 2;

    private readonly List<List<Suspect>> _windows = [];
    private Suspect? _previous;
    private long _suspectUntil = -1;
    private int _suspects;

    /// <summary>Takes each frame of the first decoding.</summary>
    public void Add(DecoderLog.Entry entry, double time)
    {
        var frame = new Suspect(_previous?.Index + 1 ?? 0, entry.Stamp, time);
        if (entry.FollowsDamage)
        {
            SuspectWhatFollows();
        }

        if (frame.Index <= _suspectUntil)
        {
            _windows[^1].Add(frame);
            _suspects++;
        }

        _previous = frame;
    }

    /// <param name="endsInError">Whether the first decoding logged an error after its last frame.</param>
    /// <param name="isShared">Whether its errors may have been about another file.</param>
    /// <returns>Warnings of damaged stretches, and whether the video's very end is damaged.</returns>
    public (IReadOnlyList<string> Stretches, bool EndsDamaged) Locate(bool endsInError, bool isShared)
    {
        var report = new DamageReport();
        using var counted = new FrameCheck(path, info, from: null);
        var found = 0;
        foreach (var window in _windows)
        {
            foreach (var at in Jump(window, counted) ?? Count(window, counted))
            {
                // A frame comes out of the decoder some packets after its own, if the codec reorders frames.
                var last = at + info.ReorderDelay;
                if (last >= window.Count && window[^1].Index == _previous?.Index)
                {
                    endsInError = true;
                    continue;
                }

                last = Math.Min(last, window.Count - 1);
                report.Add(window[at == 0 ? 0 : last - 1].Time, window[last].Time);
                if (++found == MostDamagedFrames || report.IsFull)
                {
                    return ([.. report.Warnings(isComplete: false)], false);
                }
            }
        }

        return _windows.Count > 0 && found == 0 && !endsInError && !isShared
            ? (["damaged, at a place that could not be found: some frames may be missing or spoiled"], false)
            : ([.. report.Warnings()], endsInError);
    }

    // A window opens with the frame before the error, which is sound, unless it opens at the video's start.
    private void SuspectWhatFollows()
    {
        var next = _previous?.Index + 1 ?? 0;
        if (_suspects < MostSuspects)
        {
            if (_windows.Count == 0 || next > _suspectUntil + 1)
            {
                _windows.Add(_previous is { } previous ? [previous] : []);
            }

            _suspectUntil = next + Suspected;
        }
    }

    // Null if jumping saves nothing or does not find the damage, as when the file's clock was set back.
    private List<int>? Jump(List<Suspect> window, FrameCheck counted)
    {
        if (info.ClockOffset + window[0].Stamp is not { } first
            || window[0].Index - counted.Frames < Lead * info.FrameRate)
        {
            return null;
        }

        using var check = new FrameCheck(path, info, first - Lead);
        while (check.MoveNext() && check.Stamp < first + Lead)
        {
            if (Math.Abs(check.Stamp.Value - first) < 1e-4)
            {
                return Damaged(window, check) is { Count: > 0 } damaged ? damaged : null;
            }
        }

        return null;
    }

    private List<int> Count(List<Suspect> window, FrameCheck counted)
    {
        var isDamagedFromStart = false;
        while (counted.Frames <= window[0].Index && counted.MoveNext())
        {
            isDamagedFromStart = window[0].Index == 0 && counted.FollowsDamage;
        }

        return [.. isDamagedFromStart ? [0] : (int[])[], .. Damaged(window, counted)];
    }

    // The places in the window, or just past it, before which an error comes. The check is at the window's first frame.
    private List<int> Damaged(List<Suspect> window, FrameCheck check)
    {
        var damaged = new List<int>();
        var isLast = window[^1].Index == _previous?.Index;
        for (var at = 1; at < window.Count + (isLast ? 1 : 0) && damaged.Count < MostDamagedFrames; at++)
        {
            var hasFrame = check.MoveNext();

            // Packets lost while the header is read are reported then, and show later only as a hole.
            var end = at + info.ReorderDelay;
            var isLost = check.HasDamagedHead && window[0].Index == 0 && end < Math.Min(window.Count, Suspected)
                && window[end].Time - window[end - 1].Time > 2.5 / info.FrameRate;
            if (check.FollowsDamage || isLost)
            {
                damaged.Add(at);
            }

            if (!hasFrame)
            {
                break;
            }
        }

        return damaged;
    }

    private readonly record struct Suspect(long Index, double? Stamp, double Time);
}
