using ChangeDetection.Pipeline.Observing;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>Lays consecutive files on one session's time axis, as their frames are read.</summary>
internal sealed class Timeline
{
    // In seconds. A file that ends this much before its header says has lost frames, which leaves a hole.
    private const double Shortfall = 0.5;

    private Segment? _segment;
    private double _reached;
    private double _last = double.NegativeInfinity;

    /// <summary>The session's time at the start of the current file.</summary>
    public double Origin { get; private set; }

    /// <summary>Seconds from the start of the file before to this one's.</summary>
    public double Advance { get; private set; }

    public void Begin(Segment segment)
    {
        if (_segment is { } before)
        {
            // Frames are a better measure than a header, which may count the sound or the decoder's delay.
            var isExact = segment.Gap == 0 && before.Length - _reached < Shortfall;
            Advance = isExact ? _reached : before.Length + segment.Gap;
        }

        Origin = _segment is null ? -segment.From : Math.Round(Origin + Advance, 6);
        (_segment, _reached) = (segment, 0);
    }

    /// <summary>The sample at the session's time; null if an earlier file has shown that moment.</summary>
    public Sample? Place(Sample sample, double frameRate)
    {
        var step = 1 / frameRate;
        var time = Origin == 0 ? sample.Time : Math.Round(Origin + sample.Time, 6);
        _reached = sample.Time + step;
        if (time <= _last || (_last == double.NegativeInfinity && time < 0))
        {
            return null;
        }

        _last = time;
        return sample with { Time = time };
    }
}
