using System.Diagnostics;

namespace ChangeDetection.Media.Video;

/// <summary>Kills a child process that keeps its reader waiting. That closes its pipes, which ends the wait.</summary>
internal sealed class Watchdog : IDisposable
{
    private readonly Timer _timer;
    private volatile bool _hasFired;

    public Watchdog(Process process) => _timer = new Timer(_ => Fire(process));

    public bool HasFired => _hasFired;

    public void Start(TimeSpan limit) => _timer.Change(limit, Timeout.InfiniteTimeSpan);

    public void Stop() => _timer.Change(Timeout.Infinite, Timeout.Infinite);

    public void Dispose() => _timer.Dispose();

    private void Fire(Process process)
    {
        _hasFired = true;
        try
        {
            process.Kill();
        }
        catch (InvalidOperationException)
        {
            // It was disposed of just as the time ran out.
        }
    }
}
