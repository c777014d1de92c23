using System.Collections.Concurrent;
using System.Diagnostics;
using ChangeDetection.Live.Settings;
using ChangeDetection.Vision;

namespace ChangeDetection.Live.Sources;

/// <summary>Reads a source on its own thread, retries it for ever, and keeps a short queue of its frames.</summary>
internal sealed class CameraFeed(ILiveSource source, Action<string> warn) : IDisposable
{
    /// <summary>Three seconds at 10 frames a second: the most by which the analysis can stay late.</summary>
    public const int Capacity = 30;

    // In seconds. A connection that fails sooner than this does not reset the back-off.
    private const double Steady = 10;

    private static readonly TimeSpan WarningInterval = TimeSpan.FromMinutes(1);

    private readonly BlockingCollection<(LiveFrame? Frame, string? Fault)> _queue = [];
    private Thread? _reader;
    private long? _warnedAt;
    private long _dropped;
    private int _failures;
    private string? _fault;

    /// <summary>
    /// In seconds from connecting. Until then the queue may be three times as long, since many cameras that start
    /// together are slow at first, and then catch up.
    /// </summary>
    public double StartUp { get; init; } = 30;

    /// <summary>
    /// The frames, and each fault once. An item with neither is a pause in the footage. They end soon after the watch
    /// is stopped.
    /// </summary>
    public IEnumerable<(LiveFrame? Frame, string? Fault)> Start(CancellationToken stop)
    {
        _reader = new Thread(() => Run(stop)) { IsBackground = true };
        _reader.Start();
        return _queue.GetConsumingEnumerable(CancellationToken.None);
    }

    public void Dispose()
    {
        _reader?.Join();
        _queue.Dispose();
    }

    private void Run(CancellationToken stop)
    {
        while (!TryReadToEnd(stop) && !stop.WaitHandle.WaitOne(Backoff.After(_failures)))
        {
            ReportDropped(isLast: false);
        }

        ReportDropped(isLast: true);
        _queue.CompleteAdding();
    }

    private bool TryReadToEnd(CancellationToken stop)
    {
        var last = double.NegativeInfinity;
        try
        {
            foreach (var frame in source.Read(stop).TakeWhile(_ => !stop.IsCancellationRequested))
            {
                // The analysis would only carry its objects through a frame that comes this soon.
                if (frame.Time - last < Perception.UsualInterval)
                {
                    frame.Dispose();
                    continue;
                }

                (last, _fault) = (frame.Time, null);
                Offer(frame, stop);
            }

            return true;
        }
        catch (SourcePausedException)
        {
            _failures = 0;
            _queue.Add((null, null), CancellationToken.None);
            return false;
        }
        catch (Exception error)
        {
            // Whatever is wrong with this camera must not end the others' watch.
            _failures = last > Steady ? 1 : Math.Min(_failures + 1, 100);
            if (!stop.IsCancellationRequested && _fault != error.Message)
            {
                _queue.Add((null, _fault = error.Message), CancellationToken.None);
            }

            return false;
        }
    }

    private void Offer(LiveFrame frame, CancellationToken stop)
    {
        while (source.CanWait && _queue.Count >= Capacity && !stop.IsCancellationRequested)
        {
            stop.WaitHandle.WaitOne(10);
        }

        if (source.CanWait || _queue.Count < (frame.Time < StartUp ? 3 * Capacity : Capacity))
        {
            _queue.Add((frame, null), CancellationToken.None);
        }
        else
        {
            frame.Dispose();
            _dropped++;
        }

        ReportDropped(isLast: false);
    }

    private void ReportDropped(bool isLast)
    {
        if (_dropped > 0 && (isLast || _warnedAt is not { } then || Stopwatch.GetElapsedTime(then) > WarningInterval))
        {
            warn($"the analysis is behind; frames dropped: {_dropped}");
            (_dropped, _warnedAt) = (0, Stopwatch.GetTimestamp());
        }
    }
}
