namespace ChangeDetection.Formats.Tables;

/// <summary>
/// Finds the gaps in a table's times, in constant memory. The frame rate is the mean over all else, since the median
/// step is no more exact than the times were written.
/// </summary>
internal sealed class FrameRateMeter
{
    // In seconds: no shorter step is a gap, since frames may be stamped in bursts.
    private const double ShortestGap = 2.5;

    // A gap's time for each frame is at least this many doublings over the median's.
    private const int GapOctaves = 2;
    private const int BinsPerOctave = 8;

    // By the logarithm of the seconds for each frame: the number of steps, and the sums of those that are long.
    private readonly SortedDictionary<int, (long Steps, long Frames, double Seconds)> _bins = [];
    private (int Frame, double Time)? _last;

    /// <summary>Takes a frame, in order. Any further row of the same frame is passed over.</summary>
    public void Add(int frame, double time)
    {
        if (frame <= _last?.Frame)
        {
            return;
        }

        if (_last is { } last && time > last.Time)
        {
            var (frames, seconds) = (frame - last.Frame, time - last.Time);
            var key = (int)Math.Floor(BinsPerOctave * Math.Log2(seconds / frames));
            var bin = _bins.GetValueOrDefault(key);
            _bins[key] = seconds > ShortestGap
                ? (bin.Steps + 1, bin.Frames + frames, bin.Seconds + seconds)
                : bin with { Steps = bin.Steps + 1 };
        }

        _last = (frame, time);
    }

    /// <summary>The frames and the seconds that all the gaps span.</summary>
    public (long Frames, double Seconds) Gaps()
    {
        var (half, seen) = (_bins.Values.Sum(bin => bin.Steps) / 2.0, 0L);
        var median = _bins.FirstOrDefault(bin => (seen += bin.Value.Steps) >= half).Key;
        var gaps = _bins.Where(bin => bin.Key > median + (GapOctaves * BinsPerOctave)).ToList();
        return (gaps.Sum(bin => bin.Value.Frames), gaps.Sum(bin => bin.Value.Seconds));
    }
}
