using System.Globalization;

namespace ChangeDetection.Live.Messages;

/// <summary>The messages that one server has yet to take, in order, as a file each.</summary>
internal sealed class Outbox
{
    private readonly Lock _lock = new();
    private readonly Queue<(long Number, Message Message)> _waiting = [];
    private readonly string _folder;
    private readonly Action<string> _warn;
    private long _last;
    private bool _isFull;

    public Outbox(string folder, Action<string> warn)
    {
        (_folder, _warn) = (folder, warn);
        Directory.CreateDirectory(folder);
        foreach (var path in Directory.GetFiles(folder, "*.json").Order(StringComparer.Ordinal))
        {
            if (long.TryParse(Path.GetFileNameWithoutExtension(path), CultureInfo.InvariantCulture, out var number)
                && Message.Read(path) is { } message)
            {
                _waiting.Enqueue((_last = number, message));
            }
            else
            {
                warn($"{path}: is not a message that this version can read, and is not sent");
            }
        }
    }

    public int Limit { get; init; } = 10_000;

    public void Add(Message message)
    {
        lock (_lock)
        {
            _waiting.Enqueue((++_last, message));
            OnDisk(() => message.Write(PathOf(_last)));
            if (_waiting.Count > Limit)
            {
                if (!_isFull)
                {
                    _warn($"{Limit} messages are waiting, so the oldest are being dropped");
                }

                _isFull = true;
                Remove(_waiting.Peek().Number);
            }
        }
    }

    public (long Number, Message Message)? Peek()
    {
        lock (_lock)
        {
            _isFull &= _waiting.Count > 0;
            return _waiting.Count > 0 ? _waiting.Peek() : null;
        }
    }

    /// <summary>Removes the oldest message, unless it was dropped while it was being sent.</summary>
    public void Remove(long number)
    {
        lock (_lock)
        {
            if (_waiting.TryPeek(out var oldest) && oldest.Number == number)
            {
                _waiting.Dequeue();
                OnDisk(() => File.Delete(PathOf(number)));
            }
        }
    }

    private string PathOf(long number) => Path.Combine(_folder, $"{number:D12}.json");

    // With a full disk, messages still go out from memory.
    private void OnDisk(Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _warn(error.Message);
        }
    }
}
