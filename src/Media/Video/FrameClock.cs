namespace ChangeDetection.Media.Video;

/// <summary>Turns a stream's timestamps into times that start at 0 and always rise.</summary>
internal sealed class FrameClock(VideoInfo info)
{
    private double _origin;
    private double _lastStamp = double.NegativeInfinity;
    private double _last;
    private long _frames;

    /// <param name="stamp">The frame's timestamp in seconds, if it has one.</param>
    public double Next(double? stamp)
    {
        var isFirst = _frames == 0;
        var counted = _frames++ / info.FrameRate;
        if (!info.HasTimestamps)
        {
            return counted;
        }

        var usualStep = 1 / info.FrameRate;
        var given = stamp ?? (isFirst ? 0 : _lastStamp + usualStep);
        if (isFirst)
        {
            _origin = given;
        }
        else if (given < _lastStamp - (4 * usualStep))
        {
            // The clock was set back, or two recordings were joined: carry on from the last frame.
            _origin = given - _last - usualStep;
        }

        // A repeated stamp is moved on by half a step, so that the frames after it keep their own times.
        var time = Math.Round(given - _origin, 6);
        _last = isFirst || time > _last ? time : _last + (usualStep / 2);
        _lastStamp = given;
        return _last;
    }
}
