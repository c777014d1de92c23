using ChangeDetection.Server.Evidence;
using ChangeDetection.Server.Library;
using ChangeDetection.Server.Reviews;

namespace ChangeDetection.Server;

/// <summary>All that a server holds of one folder of results. It follows the folder on a thread of its own.</summary>
internal sealed class ServedFolder : IDisposable
{
    // So many of a watch's incidents are read before the page opens, and then so many at a time.
    private const int FirstBatch = 1000;
    private const int LaterBatch = 20_000;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly ManualResetEventSlim _ending = new();
    private readonly Action<string> _warn;
    private readonly Thread _follower;

    public ServedFolder(string folder, CameraDefaults defaults, Action<string> warn)
    {
        _warn = warn;
        Library = new IncidentLibrary(folder, defaults);
        Reviews = new ReviewStore(Library.Root);
        (Teaching, Filming) = (new Chores(1, () => Cameras.IsWatched), new Chores(2, () => Cameras.IsWatched));
        Searching = new Chores(1, () => Cameras.IsWatched);
        Teacher = new Teacher(Cameras, Reviews, warn);
        Media = new MediaCache(Library.Root, Filming);
        Library.Refresh(FirstBatch);
        Teacher.FinishInterrupted();
        _follower = new Thread(Follow) { IsBackground = true };
        _follower.Start();
    }

    public IncidentLibrary Library { get; }

    public CameraRoster Cameras => Library.Cameras;

    public ReviewStore Reviews { get; }

    /// <summary>Use it only within <see cref="Teaching"/>.</summary>
    public Teacher Teacher { get; }

    public Chores Teaching { get; }

    public Chores Filming { get; }

    public Chores Searching { get; }

    public MediaCache Media { get; }

    public List<string> CameraNames() =>
        [.. Cameras.Names.Union(Library.Now.Cameras).Order(StringComparer.OrdinalIgnoreCase)];

    /// <summary>Names come from requests and go into paths, so only a known one is taken.</summary>
    public string Camera(string name) =>
        CameraNames().Contains(name) && name.IndexOfAny(['/', '\\', '\0']) < 0
            ? name
            : throw RefusalException.Missing($"There is no camera named {name}.");

    public void Dispose()
    {
        _ending.Set();
        _follower.Join();
        _ending.Dispose();
        Media.Dispose();
        Teaching.Dispose();
        Filming.Dispose();
        Searching.Dispose();
        Reviews.Dispose();
    }

    private void Follow()
    {
        string? failure = null;
        while (!_ending.Wait(Library.Now.IsComplete || failure is not null ? Interval : TimeSpan.Zero))
        {
            try
            {
                Library.Refresh(LaterBatch);
                Reviews.Refresh();
                failure = null;
            }
            catch (Exception error)
            {
                // A run may be moving its files. Whatever it is must not end a watch in this process.
                if (failure != error.Message)
                {
                    _warn($"the page may be out of date: {failure = error.Message}");
                }
            }
        }
    }
}
