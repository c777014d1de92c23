using System.Runtime.InteropServices;

namespace ChangeDetection.Server;

/// <summary>Runs heavy work, a few jobs at a time, so that it cannot take the processor from a watch.</summary>
/// <param name="most">How many jobs may run at once.</param>
/// <param name="yields">Whether jobs, and the programs that they start, are to have a low priority now.</param>
internal sealed partial class Chores(int most, Func<bool> yields) : IDisposable
{
    private const int Niceness = 15;

    private readonly SemaphoreSlim _places = new(most);

    public async Task<T> Run<T>(Func<T> job, CancellationToken cancel)
    {
        await _places.WaitAsync(cancel);
        try
        {
            // A thread's priority cannot be raised again, so each job has a new one.
            return await Task.Factory.StartNew(
                () =>
                {
                    if (OperatingSystem.IsLinux() && yields())
                    {
                        _ = SetPriority(0, 0, Niceness);
                    }

                    return job();
                },
                cancel,
                TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
                TaskScheduler.Default);
        }
        finally
        {
            _places.Release();
        }
    }

    public void Dispose() => _places.Dispose();

    // On Linux, process 0 is the calling thread alone.
    [LibraryImport("libc", EntryPoint = "setpriority")]
    private static partial int SetPriority(int which, int who, int priority);
}
