using System.Text;
using System.Threading.Channels;

namespace ChangeDetection.Live.Printing;

/// <summary>
/// Prints lines on a thread of its own, so that a full disk or a pipe that nobody reads holds up nothing else. Lines
/// wait in memory until they can be written, whole and in order.
/// </summary>
internal sealed class Printer : IDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(0.2);

    private readonly Func<ReadOnlySpan<byte>, int> _write;
    private readonly Action<string> _warn;
    private readonly Channel<string> _lines;
    private readonly Thread _writer;
    private volatile bool _isAbandoned;
    private int _unprinted;
    private int _dropped;

    /// <param name="write">Writes some of the bytes and says how many, or throws an <see cref="IOException"/>.</param>
    /// <param name="warn">Told of each failure once, and of every line that is lost.</param>
    /// <param name="limit">With more lines waiting than this, the oldest are dropped.</param>
    public Printer(Func<ReadOnlySpan<byte>, int> write, Action<string> warn, int limit = 10_000)
    {
        (_write, _warn) = (write, warn);
        _lines = Channel.CreateBounded<string>(
            new BoundedChannelOptions(limit) { FullMode = BoundedChannelFullMode.DropOldest },
            _ =>
            {
                Interlocked.Decrement(ref _unprinted);
                if (Interlocked.Increment(ref _dropped) == 1)
                {
                    warn($"{limit} lines are waiting, so the oldest are being dropped");
                }
            });
        _writer = new Thread(Run) { IsBackground = true };
        _writer.Start();
    }

    /// <summary>For how long disposing waits for the last lines.</summary>
    public TimeSpan Grace { get; init; } = TimeSpan.FromSeconds(3);

    public void Print(string line)
    {
        Interlocked.Increment(ref _unprinted);
        _lines.Writer.TryWrite(line);
    }

    public void Dispose()
    {
        _lines.Writer.TryComplete();
        if (!_writer.Join(Grace))
        {
            _isAbandoned = true;
            _warn($"lines that were never printed: {_unprinted + _dropped}");
        }
    }

    private void Run()
    {
        while (!_isAbandoned && _lines.Reader.WaitToReadAsync().AsTask().GetAwaiter().GetResult())
        {
            if (_lines.Reader.TryRead(out var line))
            {
                Write(Encoding.UTF8.GetBytes(line + Environment.NewLine));
            }

            if (Interlocked.Decrement(ref _unprinted) == 0 && Interlocked.Exchange(ref _dropped, 0) is > 0 and var lost)
            {
                _warn($"lines that were dropped: {lost}");
            }
        }
    }

    private void Write(ReadOnlySpan<byte> rest)
    {
        var hasFailed = false;
        while (rest.Length > 0 && !_isAbandoned)
        {
            try
            {
                rest = rest[_write(rest)..];
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                if (!hasFailed)
                {
                    _warn($"it cannot be written ({error.Message}); lines wait in memory");
                }

                hasFailed = true;
                Thread.Sleep(RetryInterval);
            }
        }

        if (hasFailed && rest.Length == 0)
        {
            _warn("is taking lines again");
        }
    }
}
