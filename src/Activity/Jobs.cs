using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace ChangeDetection.Activity;

/// <summary>Runs numbered pieces of work side by side.</summary>
internal static class Jobs
{
    /// <summary>Starts them in order. If any fail, throws the first one's own exception, whatever the timing.</summary>
    public static void Run(int count, int atOnce, Action<int> work, CancellationToken cancel)
    {
        var errors = new ExceptionDispatchInfo?[count];
        var inOrder = Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering);
        var options = new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = cancel };
        Parallel.ForEach(inOrder, options, (index, loop) =>
        {
            try
            {
                work(index);
            }
            catch (Exception error)
            {
                errors[index] = ExceptionDispatchInfo.Capture(error);
                loop.Break();
            }
        });

        // Ctrl-C also reaches FFmpeg, whose death is then not the cause.
        cancel.ThrowIfCancellationRequested();
        Array.Find(errors, error => error is not null)?.Throw();
    }
}
