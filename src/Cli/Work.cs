using System.Diagnostics;
using System.Runtime.InteropServices;
using ChangeDetection.Activity;
using Spectre.Console;

namespace ChangeDetection.Cli;

/// <summary>Runs a long job with its progress on standard error, and lets Ctrl-C stop it cleanly.</summary>
internal static class Work
{
    public static T Run<T>(string title, Func<IProgress<double>, CancellationToken, T> job) => Stoppably(stop =>
        Console.IsErrorRedirected || Console.IsOutputRedirected
            ? job(new Lines(title), stop)
            : WithBar(title, progress => job(progress, stop)));

    /// <summary>Runs a service, for which being stopped is the normal end.</summary>
    public static int UntilStopped(Func<CancellationToken, Task> service) => Stoppably(stop =>
    {
        service(stop).GetAwaiter().GetResult();
        return ExitStatus.Done;
    });

    private static T Stoppably<T>(Func<CancellationToken, T> job)
    {
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        try
        {
            return job(stop.Token);
        }
        catch (Exception error) when (stop.IsCancellationRequested)
        {
            throw new IOException("Interrupted. Anything that was not finished was left as it was.", error);
        }

        // A second signal ends the process at once.
        void Stop(PosixSignalContext context)
        {
            context.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        }
    }

    private static T WithBar<T>(string title, Func<IProgress<double>, T> job) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context => job(context.AddTask(title, maxValue: 1)));

    /// <summary>Plain lines for a log, ever further apart.</summary>
    private sealed class Lines(string title) : IProgress<double>
    {
        private readonly Stopwatch _clock = Stopwatch.StartNew();
        private (double Elapsed, double Value)? _first;
        private double _due = 3;

        public void Report(double value)
        {
            var elapsed = _clock.Elapsed.TotalSeconds;

            // The pace is taken from the first report on, since opening the inputs says nothing of it.
            var first = _first ??= (elapsed, value);
            if (elapsed >= first.Elapsed + _due && value > first.Value && value < 1)
            {
                _due += Math.Clamp(_due, 5, 60);
                var left = Math.Ceiling((elapsed - first.Elapsed) * (1 - value) / (value - first.Value));
                Terminal.Note($"{title}: {Math.Floor(100 * value)}%, about {Spoken.Duration(left)} left");
            }
        }
    }
}
