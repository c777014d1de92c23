using System.Globalization;

namespace ChangeDetection.Live.Messages;

/// <summary>The messages that one server has yet to take, in order, as a file each.</summary>
internal sealed class Outbox
{
    private readonly Lock _lock = new();
    private readonly SortedDictionary<long, Message> _waiting = [];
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
                _waiting[_last = number] = message;
            }
            else
            {
                // Its number is not used again, so that the file stays.
                _last = Math.Max(_last, number);
                warn($"{path}: is not a message that this version can read, and is not sent");
            }
        }
    }

    public int Limit { get; init; } = 10_000;

    public int Count => _waiting.Count;

    public void Add(Message message)
    {
        lock (_lock)
        {
            _waiting[++_last] = message;
            OnDisk(() => message.Write(PathOf(_last)));
            if (_waiting.Count > Limit)
            {
                if (!_isFull)
                {
                    _warn($"{Limit} messages are waiting, so the oldest are being dropped");
                }

                _isFull = true;
                Remove(_waiting.Keys.First());
            }
        }
    }

    /// <summary>The oldest message, of those that pass the test if there is one.</summary>
    public (long Number, Message Message)? Peek(Func<Message, bool>? isDue = null)
    {
        lock (_lock)
        {
            _isFull &= _waiting.Count > 0;
            var (number, message) = _waiting.FirstOrDefault(each => isDue?.Invoke(each.Value) ?? true);
            return message is null ? null : (number, message);
        }
    }

    /// <summary>Removes a message, unless it was dropped while it was being sent.</summary>
    public void Remove(long number)
    {
        lock (_lock)
        {
            if (_waiting.Remove(number))
            {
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
