using ChangeDetection.Live.Messages;

namespace ChangeDetection.Live.Views;

/// <summary>Tends the pictures of a watch's cameras, on a thread of its own.</summary>
internal sealed class LivePictures : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(125);

    private readonly Dictionary<string, LivePicture> _pictures;
    private readonly ManualResetEventSlim _ending = new();
    private readonly Action<string> _warn;
    private readonly Thread _tender;
    private bool _hasWarned;

    public LivePictures(string output, IEnumerable<string> cameras, Action<string> warn)
    {
        _pictures = cameras.ToDictionary(name => name, name => new LivePicture(new CameraFiles(output, name)));
        _warn = warn;
        _tender = new Thread(Run) { IsBackground = true };
        _tender.Start();
    }

    public LivePicture this[string camera] => _pictures[camera];

    /// <summary>Takes any message, and notes those about a camera's state.</summary>
    public void Hear(Message message)
    {
        if (message is { Type: "camera", State: { } state } && _pictures.TryGetValue(message.Camera, out var picture))
        {
            picture.Become(new CameraStatus(state, message.Time, message.Reason));
        }
    }

    public void Dispose()
    {
        _ending.Set();
        _tender.Join();
        _ending.Dispose();
        foreach (var picture in _pictures.Values)
        {
            picture.Become(new CameraStatus(CameraStatus.Stopped, DateTime.UtcNow));
            Tend(picture);
        }
    }

    private void Run()
    {
        while (!_ending.Wait(Interval))
        {
            foreach (var picture in _pictures.Values)
            {
                Tend(picture);
            }
        }
    }

    private void Tend(LivePicture picture)
    {
        try
        {
            picture.Tend();
        }
        catch (Exception error)
        {
            // Nothing that is wrong with a picture may end the watch.
            if (!_hasWarned)
            {
                _hasWarned = true;
                _warn($"a live picture was not saved: {error.Message}");
            }
        }
    }
}
