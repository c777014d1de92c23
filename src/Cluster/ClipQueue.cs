using ChangeDetection.Pipeline.Resuming;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace ChangeDetection.Cluster;

/// <summary>
/// The JetStream work queue. Each stretch has a subject that holds one job, so a newer job replaces an older.
/// Each build has its own subjects and consumer, so a job is only ever read by the code that wrote it.
/// </summary>
internal sealed class ClipQueue(ServerLink link)
{
    public const string StreamName = "SHAPEWATCH_CLIPS";

    public static readonly TimeSpan UsualLease = TimeSpan.FromSeconds(30);

    private INatsJSStream? _stream;

    public static string ConsumerName => $"workers-{Build.Id}";

    private static string Subjects => $"shapewatch.clips.{Build.Id}";

    /// <summary>Makes what the server lacks, and returns the workers' consumer as it stands now.</summary>
    /// <param name="lease">How long a silent worker keeps its clip. Null leaves that as it is.</param>
    /// <param name="cancel">Stops the call.</param>
    public async Task<INatsJSConsumer> Open(TimeSpan? lease, CancellationToken cancel)
    {
        var stream = new StreamConfig(StreamName, ["shapewatch.clips.>"])
        {
            Retention = StreamConfigRetention.Workqueue,
            MaxMsgsPerSubject = 1,

            // Clears the jobs of builds that no longer have workers.
            MaxAge = TimeSpan.FromDays(30),
        };

        // One that exists is left alone, since its owner may have given it replicas.
        _stream = await Find(link.JetStream.GetStreamAsync(StreamName, cancellationToken: cancel))
            ?? await link.JetStream.CreateStreamAsync(stream, cancel);
        if (lease is null && await Find(_stream.GetConsumerAsync(ConsumerName, cancel)) is { } existing)
        {
            return existing;
        }

        var consumer = new ConsumerConfig(ConsumerName)
        {
            FilterSubject = $"{Subjects}.*",
            AckPolicy = ConsumerConfigAckPolicy.Explicit,
            AckWait = lease ?? UsualLease,

            // At its own limit the server would keep the job and tell nobody who was not listening just then.
            // Workers read its count of deliveries instead.
            MaxDeliver = -1,

            // The server's defaults would stop at 1,000 clips in hand and 512 idle cores.
            MaxAckPending = 100_000,
            MaxWaiting = 100_000,
        };
        return await _stream.CreateOrUpdateConsumerAsync(consumer, cancel);
    }

    /// <summary>Whether this job, or one that takes its place, is waiting or being worked on.</summary>
    public async Task<bool> Holds(StretchJob job, CancellationToken cancel)
    {
        var request = new StreamMsgGetRequest { LastBySubj = Subject(job) };
        return await Find(_stream!.GetAsync(request, cancel)) is { } stored
            && WholeJson.Read<StretchJob>(stored.Message.Data.Span) is { } queued
            && (queued.Requested > job.Requested || queued.Covers(job));
    }

    public async Task Add(StretchJob job, CancellationToken cancel) =>
        (await link.JetStream.PublishAsync(Subject(job), WholeJson.Write(job), cancellationToken: cancel))
            .EnsureSuccess();

    private static string Subject(StretchJob job) => $"{Subjects}.{job.Key}";

    private static async Task<T?> Find<T>(ValueTask<T> request)
        where T : class
    {
        try
        {
            return await request;
        }
        catch (NatsJSApiException error) when (error.Error.Code == 404)
        {
            return null;
        }
    }
}
