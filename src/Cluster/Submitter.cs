using System.Diagnostics;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Resuming;
using NATS.Client.Core;

namespace ChangeDetection.Cluster;

/// <summary>
/// Hands a run's clips to workers and waits for them. It keeps no state of its own: a clip is either finished on
/// storage, or in the queue, or is put there. So starting, resuming and recovering are all one step.
/// </summary>
internal sealed class Submitter
{
    // Clips are served in order, so any that went astray are at the front. A review ends after this many that did not.
    private const int ReviewDepth = 100;

    private static readonly TimeSpan ReviewInterval = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan OutageLimit = TimeSpan.FromSeconds(60);

    // NFS clients keep what they know of a folder for up to 60 s by default.
    private static readonly TimeSpan StorageLag = TimeSpan.FromSeconds(90);

    private readonly ServerLink _link;
    private readonly ClipQueue _queue;
    private readonly byte[] _model;
    private readonly Action<string> _tell;
    private readonly Queue<AwaitedJob> _unsent;
    private readonly List<AwaitedJob> _sent = [];
    private readonly Dictionary<string, Awaited> _open;
    private int _reviewsWithoutWorker;

    private Submitter(ServerLink link, StoredModel model, IReadOnlyList<BatchStretch> due, Action<string> tell)
    {
        (_link, _queue, _model, _tell) = (link, new ClipQueue(link), ModelFile.ToBytes(model), tell);
        _unsent = new(due.Select(stretch => new AwaitedJob(stretch)));
        _open = _unsent.SelectMany(job => job.Clips).ToDictionary(clip => clip.Key);
    }

    public static async Task<Batch> Detect(
        BatchRun run, ServerOptions server, Action<string> tell, CancellationToken cancel)
    {
        await using var link = await ServerLink.Open(server, tell, cancel);
        await link.Require(() => new ClipQueue(link).Open(null, cancel), cancel);
        var due = run.Start(cancel);
        if (due.Count > 0)
        {
            var subject = Notice.Subject(due[0].Job.Recipe);
            await link.Require(
                async () =>
                {
                    await using var notices =
                        await link.Connection.SubscribeCoreAsync<byte[]>(subject, cancellationToken: cancel);
                    await new Submitter(link, run.Model, due, tell).AwaitAll(notices, cancel);
                },
                cancel);
        }

        return run.Finish(cancel);
    }

    private async Task AwaitAll(INatsSub<byte[]> notices, CancellationToken cancel)
    {
        var sinceContact = Stopwatch.StartNew();
        while (_open.Count > 0)
        {
            try
            {
                await Review(notices, cancel);
                sinceContact.Restart();
            }
            catch (Exception error) when (ServerLink.IsTrouble(error) && !cancel.IsCancellationRequested)
            {
                if (sinceContact.Elapsed > OutageLimit)
                {
                    throw new IOException(
                        $"{_link.Address}: the server has been lost for {Spoken.Duration(OutageLimit.TotalSeconds)} "
                        + $"({error.Message.TrimEnd('.')}). Run the same command again to go on.");
                }
            }

            var nextReview = Task.Delay(ReviewInterval, cancel);
            while (_open.Count > 0 && !nextReview.IsCompleted && !notices.Msgs.Completion.IsCompleted)
            {
                await Task.WhenAny(notices.Msgs.WaitToReadAsync(cancel).AsTask(), nextReview);
                Read(notices);
            }

            await (_open.Count > 0 ? nextReview : Task.CompletedTask);
        }
    }

    private async Task Review(INatsSub<byte[]> notices, CancellationToken cancel)
    {
        if (!_link.IsUp)
        {
            throw new NatsException("no connection");
        }

        var workers = (await _queue.Open(null, cancel)).Info;
        await new ModelStore(_link).Put(_model, cancel);
        _reviewsWithoutWorker = workers.NumWaiting + workers.NumAckPending == 0 ? _reviewsWithoutWorker + 1 : 0;
        if (_reviewsWithoutWorker == 3)
        {
            _tell($"Waiting for a worker. Start 'shapewatch worker' from the same source as this (build {Build.Id}).");
        }

        // After a crash, the server may hold a job that it believes done. With none due, what it holds is such a one.
        var isIdle = workers.NumPending == 0 && workers.NumAckPending == 0;
        var inOrder = 0;
        _sent.RemoveAll(job => !job.Clips.Exists(IsOpen));
        foreach (var job in _sent.TakeWhile(_ => inOrder < ReviewDepth))
        {
            inOrder = await Pursue(job) ? 0 : inOrder + 1;
        }

        while (_unsent.TryPeek(out var job))
        {
            await Pursue(job);
            _sent.Add(_unsent.Dequeue());
        }

        // Returns whether the job was not in the queue.
        async Task<bool> Pursue(AwaitedJob job)
        {
            // A worker writes, tells, and then clears the job. Looking in the opposite order cannot miss all three.
            var isQueued = !isIdle && await _queue.Holds(job.Job, cancel);
            Read(notices);

            // Clips are done in order, so while the job is in hand the first that is not done ends the search.
            var unsettled = job.Clips.Where(clip => IsOpen(clip) && !TrySettle(clip));
            if ((isQueued ? unsettled.Take(1) : unsettled).ToList() is [_, ..] && !isQueued)
            {
                await _queue.Add(job.Job, cancel);
            }

            return !isQueued;
        }
    }

    private bool IsOpen(Awaited clip) => _open.ContainsKey(clip.Key);

    private void Read(INatsSub<byte[]> notices)
    {
        while (notices.Msgs.TryRead(out var message))
        {
            if (WholeJson.Read<Notice>(message.Data) is not { Job: { } } notice
                || !_open.TryGetValue(notice.Job, out var clip))
            {
                continue;
            }

            clip.Due.Progress?.Report(notice.Share);
            if (notice.Error is { } error && !TrySettle(clip))
            {
                var isNamed = error.StartsWith(clip.Job.Source, StringComparison.Ordinal);
                Fail(clip, isNamed ? error[clip.Job.Source.Length..] : $": {error}");
            }
            else if (notice.Stamp is not null)
            {
                clip.Stamp = notice.Stamp;
                clip.SinceDone.Start();
                TrySettle(clip);
            }
        }
    }

    private bool TrySettle(Awaited clip)
    {
        if (clip.Due.Job.Finished(clip.Stamp) is { } receipt)
        {
            clip.Due.Succeed(receipt);
            _open.Remove(clip.Key);
        }
        else if (clip.Job.IsSuperseded())
        {
            Fail(clip, ": a later run has asked for it with other settings.");
        }
        else if (clip.SinceDone.Elapsed > StorageLag)
        {
            Fail(clip, $": a worker has done it, but {clip.Job.Folder} does not show it. Is the storage shared?");
        }

        return !IsOpen(clip);
    }

    // The clip is named as the user gave it, as in a local run.
    private void Fail(Awaited clip, string afterName)
    {
        clip.Due.Fail(clip.Due.Job.Source + afterName);
        _open.Remove(clip.Key);
    }

    private sealed class AwaitedJob
    {
        public AwaitedJob(BatchStretch stretch)
        {
            Job = stretch.Job.WithFullPaths();
            Clips = stretch.Clips.Zip(Job.Clips, (due, job) => new Awaited(due, job))
                .Where(clip => clip.Due.Receipt is null)
                .ToList();
        }

        /// <summary>The job as workers see it.</summary>
        public StretchJob Job { get; }

        /// <summary>Those that are due.</summary>
        public List<Awaited> Clips { get; }
    }

    private sealed class Awaited(BatchClip due, ClipJob job)
    {
        public BatchClip Due => due;

        /// <summary>As workers see it.</summary>
        public ClipJob Job => job;

        public string Key => field ??= Job.Key;

        /// <summary>The input's stamp when a worker read it. A growing recording has another by now.</summary>
        public string? Stamp { get; set; }

        public Stopwatch SinceDone { get; } = new();
    }
}
