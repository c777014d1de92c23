using ChangeDetection.Live.Settings;

namespace ChangeDetection.Live.Messages;

/// <summary>Delivers an outbox to its server in order, at least once, trying for ever.</summary>
internal sealed class Courier : IAsyncDisposable
{
    private static readonly TimeSpan AttemptLimit = TimeSpan.FromSeconds(8);

    // What is not delivered this long after the watch ends waits for the next.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly ISink _sink;
    private readonly Outbox _outbox;
    private readonly Action<string> _warn;
    private readonly SemaphoreSlim _wake = new(0);
    private readonly CancellationTokenSource _abandon = new();
    private readonly Task _running;
    private volatile bool _isClosing;

    public Courier(ISink sink, Outbox outbox, Action<string> warn)
    {
        (_sink, _outbox, _warn) = (sink, outbox, warn);
        _running = Task.Run(Run);
    }

    public void Post(Message message)
    {
        _outbox.Add(message);
        if (_wake.CurrentCount == 0)
        {
            _wake.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        _isClosing = true;
        _wake.Release();
        _abandon.CancelAfter(Grace);
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _sink.DisposeAsync();
        _abandon.Dispose();
        _wake.Dispose();
    }

    private async Task Run()
    {
        var (failures, reported) = (0, (string?)null);
        while (!(_isClosing && _outbox.Peek() is null))
        {
            var fault = await Attempt();
            _abandon.Token.ThrowIfCancellationRequested();
            if (fault != reported)
            {
                _warn(fault is null ? "is taking messages again" : $"{fault}; messages wait on disk");
                reported = fault;
            }

            failures = fault is null ? 0 : Math.Min(failures + 1, 100);
            if (fault is not null)
            {
                await Task.Delay(Backoff.After(failures), _abandon.Token);
            }
            else if (_outbox.Peek() is null && !_isClosing)
            {
                await _wake.WaitAsync(TimeSpan.FromSeconds(1), _abandon.Token);
            }
        }
    }

    /// <summary>Returns the fault, if there is one.</summary>
    private async Task<string?> Attempt()
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(_abandon.Token);
        limit.CancelAfter(AttemptLimit);
        try
        {
            await _sink.KeepAlive(limit.Token);
            if (_outbox.Peek() is { } next)
            {
                await _sink.Send(next.Message, limit.Token);
                _outbox.Remove(next.Number);
            }

            return null;
        }
        catch (Exception error)
        {
            // A library's own words might quote the URL.
            return limit.IsCancellationRequested ? "it does not answer"
                : error is IOException ? error.Message
                : error.GetBaseException() is System.Security.Authentication.AuthenticationException
                    ? "TLS failed: check its certificate"
                : "it cannot be reached";
        }
    }
}
