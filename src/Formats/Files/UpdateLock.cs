namespace ChangeDetection.Formats.Files;

/// <summary>
/// Lets one process at a time read, change and rewrite a file. The file itself is replaced at each writing, so the lock
/// is on a hidden one beside it. The system lets go of it on a kill.
/// </summary>
internal sealed class UpdateLock : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(50);

    private readonly FileStream? _file;

    private UpdateLock(FileStream? file) => _file = file;

    /// <summary>Null if another has it.</summary>
    public static UpdateLock? TryTake(string path)
    {
        try
        {
            var real = OutputGuard.RealPath(path);
            var name = Path.Combine(Path.GetDirectoryName(real) ?? real, $".{Path.GetFileName(real)}.lock");
            return new UpdateLock(new FileStream(
                name, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose));
        }
        catch (IOException error) when (IsHeld(error))
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Where no lock can be made, no file can be replaced either, and writing it says why.
            return new UpdateLock(null);
        }
    }

    /// <summary>Waits for as long as another has it.</summary>
    /// <param name="path">The file that is to be rewritten.</param>
    /// <param name="waiting">Called once, if there is a wait.</param>
    /// <param name="cancel">Ends the wait.</param>
    public static UpdateLock Take(string path, Action? waiting = null, CancellationToken cancel = default)
    {
        for (; ; waiting = null)
        {
            if (TryTake(path) is { } held)
            {
                return held;
            }

            waiting?.Invoke();
            Thread.Sleep(Interval);
            cancel.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Whether it is EWOULDBLOCK on Linux or on macOS, or Windows's sharing violation.</summary>
    public static bool IsHeld(IOException error) => (error.HResult & 0xFFFF) is 11 or 35 or 32;

    public void Dispose() => _file?.Dispose();
}
