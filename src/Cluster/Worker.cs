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
        if (WholeJson.Read<StretchJob>(message.Data) is not { } job || !IsWhole(job))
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
            await Conclude(delivery, await work);
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            await delivery.Return(TimeSpan.Zero);
        }
        catch (Exception error)
        {
            await Conclude(delivery, [.. job.Clips.Select(clip => Failure(clip, error))]);
        }
    }

    private static bool IsWhole(StretchJob job) =>
        job is { Recipe.Options: { }, Root.Length: > 0, Steps.Count: > 0, LeadIn: { } }
        && job.Steps.All(step => step is { Segment.Source.Length: > 0, Folder.Length: > 0 })
        && job.LeadIn.All(file => file is { Source.Length: > 0 });

    private static Notice Failure(ClipJob clip, Exception error) =>
        new() { Job = clip.Key, Error = clip.Explain(error) };

    private static void RequireOwn(ClipJob clip, bool isOwn)
    {
        if (!isOwn)
        {
            throw new IOException($"another input of the same name has just taken {clip.Folder}. Run it again.");
        }
    }

    private Task Conclude(Delivery delivery, List<Notice> outcomes)
    {
        if (outcomes.Find(outcome => outcome.Error is not null) is not { } failure)
        {
            return delivery.Close(outcomes);
        }

        _tell($"Try {delivery.Count} failed: {failure.Error}");
        return delivery.Count < MostTries ? delivery.Return(Pause * delivery.Count) : delivery.Close(outcomes);
    }

    /// <summary>Puts the job's results in place. A clip that is no longer wanted has no outcome.</summary>
    private List<Notice> Settle(Delivery delivery, CancellationToken stop)
    {
        var clips = delivery.Job.Clips.ToList();
        _roots.Check(delivery.Job);
        clips.ForEach(clip =>
            RequireOwn(clip, !FolderOwner.Exists(clip.Folder) || FolderOwner.Is(Input.At(clip.Source), clip.Folder)));
        var failures = new Dictionary<int, Notice>();
        if (clips.Exists(IsWanted))
        {
            if (delivery.Count > MostDeliveries)
            {
                throw new IOException($"given up, as {MostDeliveries} workers in turn took it and did not finish.");
            }

            var clock = Stopwatch.StartNew();
            var model = _models.Get(delivery.Job.Recipe.Model, stop).GetAwaiter().GetResult();
            var work = new StretchWork(delivery.Job, model)
            {
                IsDue = i => IsWanted(clips[i]),
                Claim = Claim,
                Progress = i => delivery.ProgressOf(clips[i]),
                Done = (i, receipt) =>
                {
                    var events = Spoken.Count(receipt.Result.Events.Count, "event");
                    _tell($"Done in {clock.Elapsed.TotalSeconds:0.000} s, {events}: {clips[i].Source}");
                    clock.Restart();
                },
                Failed = (i, error) => failures[i] = Failure(clips[i], error),
            };
            work.Run(stop);
        }

        return [.. clips.Select((clip, i) => failures.GetValueOrDefault(i) ?? Success(clip)).OfType<Notice>()];

        static bool IsWanted(ClipJob clip) => clip.Finished() is null && !clip.IsSuperseded();

        static Notice? Success(ClipJob clip) =>
            Receipt.In(clip.Folder) is { } receipt && receipt.IsFor(clip.Recipe, clip.Context, receipt.Stamp)
                ? new Notice { Job = clip.Key, Share = 1, Stamp = receipt.Stamp }
                : null;

        // Hours may have passed, in which the clip was done by a second worker or asked for with other settings.
        string? Claim(ClipJob clip)
        {
            _roots.Check(clip);
            if (!IsWanted(clip))
            {
                return null;
            }

            RequireOwn(clip, FolderOwner.TryClaim(Input.At(clip.Source), clip.Folder));
            return clip.Folder;
        }
    }
}
