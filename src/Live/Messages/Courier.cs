using ChangeDetection.Live.Settings;

namespace ChangeDetection.Live.Messages;

/// <summary>
/// Delivers an outbox to its server in order and at least once. It tries for ever, unless the server's refusal is
/// final. Messages of a camera that the server does not allow wait without holding up the others.
/// </summary>
internal sealed class Courier : IAsyncDisposable
{
    // What is not delivered this long after the watch ends waits for the next.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly ISink _sink;
    private readonly Outbox _outbox;
    private readonly Action<string> _warn;
    private readonly SemaphoreSlim _wake = new(0);
    private readonly CancellationTokenSource _abandon = new();
    private readonly Dictionary<string, (int Denials, long Until)> _denied = [];
    private readonly Task _running;
    private string? _fault;
    private volatile bool _isClosing;

    public Courier(ISink sink, Outbox outbox, Action<string> warn)
    {
        (_sink, _outbox, _warn) = (sink, outbox, warn);
        sink.OnNews(Wake);
        _running = Task.Run(Run);
    }

    public void Post(Message message)
    {
        _outbox.Add(message);
        Wake();
    }

    public async ValueTask DisposeAsync()
    {
        _isClosing = true;
        _wake.Release();
        _abandon.CancelAfter(Grace);
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_outbox.Count > 0)
        {
            _warn($"messages that wait for the next watch: {_outbox.Count}");
        }

        await _sink.DisposeAsync();
        _abandon.Dispose();
        _wake.Dispose();
    }

    private void Wake()
    {
        if (_wake.CurrentCount == 0 && !_isClosing)
        {
            _wake.Release();
        }
    }

    private async Task Run()
    {
        var failures = 0;
        while (!(_isClosing && Next() is null))
        {
            try
            {
                await _sink.KeepAlive(_abandon.Token);
                await SendNext();
            }
            catch (Exception error) when (!_abandon.IsCancellationRequested)
            {
                var fault = DeliveryException.Describe(error);
                if (fault != _fault)
                {
                    _warn($"{_fault = fault}; messages wait on disk");
                }

                var (usual, asked) = (Backoff.After(++failures), (error as DeliveryException)?.RetryAfter ?? default);
                await Task.Delay(asked > usual ? asked : usual, _abandon.Token);
                continue;
            }

            if (_fault is not null)
            {
                _warn("is taking messages again");
            }

            (failures, _fault) = (0, null);
            if (Next() is null && !_isClosing)
            {
                await _wake.WaitAsync(TimeSpan.FromSeconds(1), _abandon.Token);
            }
        }
    }

    private (long Number, Message Message)? Next()
    {
        var now = Environment.TickCount64;
        return _outbox.Peek(message => !_denied.TryGetValue(message.Camera, out var denied) || denied.Until <= now);
    }

    private async Task SendNext()
    {
        if (Next() is not var (number, message))
        {
            return;
        }

        try
        {
            await _sink.Send(message, _abandon.Token);
            _outbox.Remove(number);
            if (_denied.Remove(message.Camera))
            {
                _warn($"is taking {message.Camera}'s messages again");
            }
        }
        catch (DeliveryException refusal) when (refusal.IsFinal)
        {
            _warn($"{refusal.Message}; {message.Title()} is not sent again");
            _fault = null;
            _outbox.Remove(number);
        }
        catch (DeliveryException denial) when (denial.IsAboutCamera)
        {
            var denials = _denied.GetValueOrDefault(message.Camera).Denials + 1;
            var wait = (long)Backoff.After(denials).TotalMilliseconds;
            _denied[message.Camera] = (denials, Environment.TickCount64 + wait);
            if (denials == 1)
            {
                _warn($"{denial.Message}; {message.Camera}'s messages wait on disk");
            }
        }
    }
}
