namespace ChangeDetection.Live.Tests;

/// <summary>A clock that moves only when it is told to, or by a step at each reading.</summary>
internal sealed class ManualClock(double secondsAtEachReading = 0) : TimeProvider
{
    private long _ticks;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public void Advance(double seconds) => Interlocked.Add(ref _ticks, TimeSpan.FromSeconds(seconds).Ticks);

    public override long GetTimestamp()
    {
        Advance(secondsAtEachReading);
        return _ticks;
    }

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch.AddTicks(GetTimestamp());
}
