using ChangeDetection.Pipeline.Resuming;
using NATS.Client.JetStream;

namespace ChangeDetection.Cluster;

/// <summary>A job in a worker's hands. If the server hears nothing of it, it is delivered again.</summary>
internal sealed class Delivery(ServerLink link, INatsJSMsg<byte[]> message, StretchJob job)
{
    /// <summary>How often the lease is renewed.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan SendLimit = TimeSpan.FromSeconds(5);

    private volatile Notice? _progress;

    public StretchJob Job => job;

    /// <summary>How many times the server has handed this job out, from 1.</summary>
    public int Count => (int)(message.Metadata?.NumDelivered ?? 1);

    /// <summary>A listener for the progress of one of its clips.</summary>
    public IProgress<double> ProgressOf(ClipJob clip) => new Listener(this, clip.Key);

    /// <summary>Renews the lease and tells of progress until the work ends.</summary>
    public async Task KeepDuring(Task work)
    {
        while (await Task.WhenAny(work, Task.Delay(Heartbeat)) != work)
        {
            if (link.IsUp)
            {
                await Send(cancel => message.AckProgressAsync(cancellationToken: cancel));
                await (_progress is { } progress ? Tell(progress) : Task.CompletedTask);
            }
        }
    }

    /// <summary>Takes the job off the queue, after telling the outcomes of its clips.</summary>
    public async Task Close(IEnumerable<Notice> outcomes)
    {
        foreach (var outcome in outcomes)
        {
            await Tell(outcome);
        }

        await Send(cancel => message.AckAsync(new AckOpts { DoubleAck = true }, cancel));
    }

    /// <summary>Gives the job back, for any worker to take after a while.</summary>
    public Task Return(TimeSpan delay) => Send(async cancel =>
    {
        await message.NakAsync(new AckOpts { NakDelay = delay }, cancel);

        // The answer shows that the server has it, before a worker that is stopping hangs up.
        await link.Connection.PingAsync(cancel);
    });

    private static async Task Send(Func<CancellationToken, ValueTask> send)
    {
        using var limit = new CancellationTokenSource(SendLimit);
        try
        {
            await send(limit.Token).AsTask().WaitAsync(limit.Token);
        }
        catch (Exception error) when (ServerLink.IsTrouble(error))
        {
            // The lease runs out, and whoever gets the job next sees on storage whether it was done.
        }
    }

    private Task Tell(Notice notice) => Send(
        cancel => link.Connection.PublishAsync(
            Notice.Subject(job.Recipe), WholeJson.Write(notice), cancellationToken: cancel));

    private sealed class Listener(Delivery delivery, string clip) : IProgress<double>
    {
        public void Report(double value) => delivery._progress = new Notice { Job = clip, Share = value };
    }
}
