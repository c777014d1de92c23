using ChangeDetection.Live.Messages;

namespace ChangeDetection.Live.Mqtt;

/// <summary>
/// Keeps the messages that Home Assistant may have missed, to be sent again when its birth message says that it has
/// subscribed. Holding them back until then would delay every other subscriber's alarms too.
/// </summary>
internal sealed class BirthReplay(TimeProvider clock)
{
    private const int Limit = 10_000;

    // After so long with no birth, Home Assistant was there all along, or is not used. It reconnects every 10 s.
    private static readonly TimeSpan LongestStart = TimeSpan.FromMinutes(10);

    // A broker publishes a silent client's will after 1.5 keep-alive periods, and Home Assistant's is 60 s.
    private static readonly TimeSpan WillDelay = TimeSpan.FromSeconds(90);

    private readonly Lock _lock = new();
    private readonly Queue<(DateTimeOffset Time, Message Message)> _sent = [];
    private DateTimeOffset _inDoubtUntil;
    private bool _isDue;

    /// <summary>Notes a new connection. The broker may have restarted, and Home Assistant may come later.</summary>
    public void Connected()
    {
        lock (_lock)
        {
            Forget();
            var until = clock.GetUtcNow() + LongestStart;
            _inDoubtUntil = until > _inDoubtUntil ? until : _inDoubtUntil;
        }
    }

    /// <summary>Takes a payload of Home Assistant's status topic.</summary>
    public void Hear(string status, bool isRetained)
    {
        lock (_lock)
        {
            Forget();
            if (status == "offline")
            {
                (_isDue, _inDoubtUntil) = (false, DateTimeOffset.MaxValue);
            }
            else if (status == "online" && !isRetained)
            {
                (_isDue, _inDoubtUntil) = (true, DateTimeOffset.MaxValue);
            }
        }
    }

    /// <summary>Notes a message that the broker has taken.</summary>
    public void Sent(Message message)
    {
        lock (_lock)
        {
            if (_sent.Count == Limit)
            {
                _sent.Dequeue();
            }

            Forget();
            _sent.Enqueue((clock.GetUtcNow(), message));
        }
    }

    /// <summary>After a birth, sends what was kept, in order. If that throws, the rest stay due.</summary>
    public async Task Replay(Func<Message, Task> send)
    {
        while (Next() is { } message)
        {
            await send(message);
            lock (_lock)
            {
                _sent.Dequeue();
            }
        }
    }

    private Message? Next()
    {
        lock (_lock)
        {
            if (_isDue && _sent.Count == 0)
            {
                (_isDue, _inDoubtUntil) = (false, default);
            }

            return _isDue ? _sent.Peek().Message : null;
        }
    }

    private void Forget()
    {
        var now = clock.GetUtcNow();
        while (now > _inDoubtUntil && _sent.TryPeek(out var oldest) && now - oldest.Time > WillDelay)
        {
            _sent.Dequeue();
        }
    }
}
