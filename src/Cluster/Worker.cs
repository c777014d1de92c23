using System.Diagnostics;
using ChangeDetection.Activity;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Resuming;
using NATS.Client.JetStream;

namespace ChangeDetection.Cluster;

/// <summary>Takes clips from the queue, and runs the same pipeline on them as a local run does.</summary>
internal sealed class Worker
{
    /// <summary>A clip that fails on this delivery or a later one is given up.</summary>
    public const int MostTries = 3;

    /// <summary>A clip that outlives this many workers is taken to be what kills them.</summary>
    public const int MostDeliveries = 5;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    // A request for work is lost when the server restarts, so each is short.
    private static readonly NatsJSNextOpts Pull = new() { Expires = TimeSpan.FromSeconds(2) };

    private readonly ServerLink _link;
    private readonly ClipQueue _queue;
    private readonly ModelStore _models;
    private readonly Roots _roots;
    private readonly Action<string> _tell;

    private Worker(ServerLink link, Roots roots, Action<string> tell) =>
        (_link, _queue, _models, _roots, _tell) = (link, new ClipQueue(link), new ModelStore(link), roots, tell);

    /// <summary>Works until it is stopped, and then gives back the clips in hand.</summary>
    public static async Task Run(
        ServerOptions server, Roots roots, int jobs, TimeSpan lease, Action<string> tell, CancellationToken stop)
    {
        await using var link = await ServerLink.Open(server, tell, stop);
        var worker = new Worker(link, roots, tell);
        await link.Require(() => worker._queue.Open(lease, stop), stop);
        tell($"Ready for {Spoken.Count(jobs, "clip")} at a time from {link.Address} (build {Build.Id}).");
        await Task.WhenAll(Enumerable.Range(0, jobs).Select(_ => worker.TakeClips(lease, stop)));
    }

    private async Task TakeClips(TimeSpan lease, CancellationToken stop)
    {
        INatsJSConsumer? consumer = null;
        while (!stop.IsCancellationRequested)
        {
            try
            {
                consumer ??= await _queue.Open(lease, stop);
                if (await consumer.NextAsync<byte[]>(opts: Pull, cancellationToken: stop) is { } message)
                {
                    await Handle(message, stop);
                }
                else
                {
                    // A server that has lost the queue is just as silent as one with no work.
                    await consumer.RefreshAsync(stop);
                }
            }
            catch (Exception error) when (ServerLink.IsTrouble(error))
            {
                consumer = null;
                await Task.WhenAny(Task.Delay(Pause, stop));
            }
        }
    }

    private async Task Handle(INatsJSMsg<byte[]> message, CancellationToken stop)
    {
        if (WholeJson.Read<ClipJob>(message.Data)
            is not { Recipe.Options: { }, Source.Length: > 0, Folder.Length: > 0 } job)
        {
            _tell("Dropped a message that is not a job.");
            await message.AckTerminateAsync(cancellationToken: stop);
            return;
        }

        var delivery = new Delivery(_link, message, job);
        try
        {
            // On a thread of its own, so that neither the pipeline nor slow storage can hold up a heartbeat.
            var work = Task.Factory.StartNew(
                () => Settle(delivery, stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            await delivery.KeepDuring(work);
            await delivery.Close(await work);
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            await delivery.Return(TimeSpan.Zero);
        }
        catch (Exception error)
        {
            _tell($"Try {delivery.Count} failed: {job.Explain(error)}");
            await (delivery.Count < MostTries
                ? delivery.Return(Pause * delivery.Count)
                : delivery.Close(new Notice { Job = job.Key, Error = job.Explain(error) }));
        }
    }

    /// <summary>Sees to it that the job's results are in place. Null if they are no longer wanted.</summary>
    private Notice? Settle(Delivery delivery, CancellationToken stop)
    {
        var job = delivery.Job;
        var input = Input.At(job.Source);
        _roots.Check(job);
        RequireOwn(!FolderOwner.Exists(job.Folder) || FolderOwner.Is(input, job.Folder));
        if (IsWanted())
        {
            if (delivery.Count > MostDeliveries)
            {
                throw new IOException($"given up, as {MostDeliveries} workers in turn took it and did not finish.");
            }

            var clock = Stopwatch.StartNew();
            var model = _models.Get(job.Recipe.Model, stop).GetAwaiter().GetResult();
            using var draft = new Draft(job);
            var result = draft.Write(model, delivery, stop);

            // Hours may have passed, in which the clip was done by a second worker or asked for with other settings.
            _roots.Check(job);
            if (IsWanted())
            {
                RequireOwn(FolderOwner.TryClaim(input, job.Folder));
                draft.Publish(job.Folder);
                var events = Spoken.Count(result.Events.Count, "event");
                _tell($"Done in {clock.Elapsed.TotalSeconds:0.000} s, {events}: {job.Source}");
            }
        }

        return Receipt.In(job.Folder) is { } receipt && receipt.Recipe.Key == job.Recipe.Key
            ? new Notice { Job = job.Key, Share = 1, Stamp = receipt.Stamp }
            : null;

        bool IsWanted() => job.Finished() is null && !job.IsSuperseded();

        void RequireOwn(bool isOwn)
        {
            if (!isOwn)
            {
                throw new IOException($"another input of the same name has just taken {job.Folder}. Run it again.");
            }
        }
    }
}
