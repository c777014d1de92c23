using System.Security.Cryptography;
using System.Text;
using ChangeDetection.Formats.Files;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Messages;
using ChangeDetection.Live.Mqtt;
using ChangeDetection.Live.Settings;
using ChangeDetection.Live.Sources;
using ChangeDetection.Live.Views;
using ChangeDetection.Media;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Live;

/// <summary>Watches cameras, each on its own threads, and hands what they say to every output.</summary>
/// <param name="settings">The cameras and the outputs.</param>
/// <param name="print">Given each message as a line. It must neither wait nor throw.</param>
/// <param name="warn">The same for warnings.</param>
internal sealed class Watch(WatchSettings settings, Action<string> print, Action<string> warn)
{
    private static readonly TimeSpan ExpiryInterval = TimeSpan.FromMinutes(10);

    private readonly Lock _publishing = new();
    private readonly List<Courier> _couriers = [];
    private Action<Message>? _showState;

    /// <summary>If set, every camera shows this file once, in place of its source.</summary>
    public string? Replay { get; init; }

    /// <summary>Called once all that could be wrong with the settings has been checked.</summary>
    public Action? Started { get; init; }

    /// <summary>Gives the link to an incident, by its number, if the incidents are served.</summary>
    public Func<long, string>? LinkTo { get; init; }

    public async Task Run(CancellationToken stop)
    {
        Check();
        var sources = settings.Cameras.Select(SourceOf).ToList();
        using var store = new IncidentStore(settings.Output, settings.Megabytes, warn);
        using var report = new LiveReport(settings.Output, store, warn);
        using var pictures = new LivePictures(settings.Output, settings.Cameras.Select(camera => camera.Name), warn);
        _showState = pictures.Hear;
        await using var expiry = settings.MaxDays is { } days ? Expire(store, days) : null;
        var board = settings.Mqtt is null
            ? null
            : new Switchboard(store.StateFolder, settings.Cameras.Select(camera => camera.Name), warn);
        var cameras = settings.Cameras
            .Zip(sources, (camera, source) => (
                Watch: new CameraWatch(camera, settings.Output, store, report, Publish, About(camera.Name))
                {
                    Board = board,
                    MaxDays = settings.MaxDays,
                    Picture = pictures[camera.Name],
                },
                Source: source))
            .ToList();
        try
        {
            StartCouriers(store, board);
            foreach (var end in store.Interrupted)
            {
                Publish(end);
                store.Close(end);
            }

            Started?.Invoke();
            await Task.WhenAll(cameras.Select(camera => Task.Factory.StartNew(
                () => camera.Watch.Run(camera.Source, stop),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default)));
        }
        finally
        {
            cameras.ForEach(camera => camera.Watch.Dispose());
            await Task.WhenAll(_couriers.Select(courier => courier.DisposeAsync().AsTask()));
        }
    }

    private static Timer Expire(IncidentStore store, double days) => new(
        _ => store.Expire(DateTime.UtcNow.AddDays(-Math.Min(days, (DateTime.UtcNow - DateTime.UnixEpoch).TotalDays))),
        null,
        TimeSpan.Zero,
        ExpiryInterval);

    private void Check()
    {
        NativeLibraries.Require();
        var hidesUrls = FfmpegVersion.Installed.HasScriptOptions;
        foreach (var camera in settings.Cameras)
        {
            if (camera.Folder is { } folder && File.Exists(folder))
            {
                throw new IOException($"{folder}: is a file. Give a URL or a folder, or use 'shapewatch detect'.");
            }

            if (camera.Folder is not null && OutputGuard.IsWithin(settings.Output, camera.Folder))
            {
                throw new IOException($"{settings.Output}: is inside {camera.Folder}, so its clips would be watched.");
            }

            if (!hidesUrls && camera.Stream is { IsRtsp: true, Password: not null })
            {
                warn($"{camera.Name}: before FFmpeg 5, its password cannot be kept out of the process list");
            }
        }
    }

    private ILiveSource SourceOf(CameraSettings camera) => Replay is not null ? new ReplaySource(Replay)
        : camera.Stream is { } url ? new StreamSource(url, About(camera.Name)) { KeepsOriginal = camera.KeepsOriginal }
        : new FolderSource(camera, About(camera.Name));

    private void StartCouriers(IncidentStore store, Switchboard? board)
    {
        if (settings.Mqtt is { } mqtt)
        {
            var names = settings.Cameras.Select(camera => camera.Name);
            var sink = new MqttSink(mqtt, names, store.SnapshotOf, About(mqtt.Broker.ToString())) { Board = board };
            Start("mqtt", mqtt.Broker, sink);
        }

        foreach (var webhook in settings.Webhooks.DistinctBy(webhook => webhook.Url))
        {
            var id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(webhook.Url.AbsoluteUri)))[..8];
            Start($"webhook-{id}", webhook, new WebhookSink(webhook));
        }

        void Start(string name, Address server, ISink sink)
        {
            var say = About(server.ToString());
            _couriers.Add(new Courier(sink, new Outbox(Path.Combine(store.StateFolder, name), say), say));
        }
    }

    private void Publish(Message message)
    {
        message = message.Incident is { } number ? message with { Url = LinkTo?.Invoke(number) } : message;
        _showState?.Invoke(message);
        lock (_publishing)
        {
            _couriers.ForEach(courier => courier.Post(message));
            print(message.ToJson());
        }
    }

    private Action<string> About(string subject) => text => warn($"{subject}: {text}");
}
