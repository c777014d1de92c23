using System.CommandLine;
using ChangeDetection.Cluster;

namespace ChangeDetection.Cli;

internal static class WorkerCommand
{
    public static Command Create()
    {
        var roots = new Option<string[]>("--root")
        {
            Description = "A folder under which footage may be read and results written. Give one or more.",
            HelpName = "DIR",
            Required = true,
            AllowMultipleArgumentsPerToken = true,
        };
        roots.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value is ['-', ..]) is { } stray)
            {
                result.AddError($"Unrecognized option '{stray.Value}'.");
            }
        });
        var jobs = CommonOptions.Jobs();
        var lease = new Option<int?>("--lease")
        {
            Description = "How long a worker may be silent before its clip goes to another (default 30).",
            HelpName = "SECONDS",
        };

        // A lease must outlast a few heartbeats.
        lease.Within(3, 86_400);
        var command = new Command(
            "worker",
            "Works on the clips that 'detect --server' submits, until it is stopped.\n"
            + "Example: shapewatch worker --server nats://queue:4222 --root /mnt/footage /mnt/results")
        {
            roots, jobs, lease,
        };
        var server = new ServerFlags(command, "The NATS server that holds the queue.", isRequired: true);
        command.SetAction(parsed => Work.UntilStopped(stop => Worker.Run(
            server.Read(parsed)!,
            new Roots(parsed.GetRequiredValue(roots)),
            parsed.GetValue(jobs) ?? Environment.ProcessorCount,
            parsed.GetValue(lease) is { } seconds ? TimeSpan.FromSeconds(seconds) : ClipQueue.UsualLease,
            Terminal.Note,
            stop)));
        return command;
    }
}
