using System.Text;
using ChangeDetection.Live.Messages;
using ChangeDetection.Live.Settings;

namespace ChangeDetection.Live.Mqtt;

/// <summary>
/// Publishes each message, and keeps each camera's alarm, state and last snapshot retained. A refusal of any of those
/// is a warning, and never holds up the message.
/// </summary>
internal sealed class MqttSink : ISink
{
    private readonly MqttSettings _settings;
    private readonly Func<Message, byte[]?> _snapshotOf;
    private readonly Action<string> _warn;
    private readonly MqttLink _link;
    private readonly SnapshotPublisher _snapshots;
    private readonly BirthReplay _replay = new(TimeProvider.System);
    private readonly HashSet<string> _warnings = [];

    // Published anew on each connection, since a broker that restarts may have forgotten them.
    private readonly Dictionary<string, string> _retained = [];
    private readonly HashSet<string> _cutOffSubscribing = [];

    // What has been published of the switches and zones on this connection, and the topics of any before.
    private readonly Dictionary<string, string?> _controls = [];
    private Message? _pictured;

    public MqttSink(
        MqttSettings settings, IEnumerable<string> cameras, Func<Message, byte[]?> snapshotOf, Action<string> warn)
    {
        (_settings, _snapshotOf, _warn) = (settings, snapshotOf, warn);
        _link = new MqttLink(settings, Availability) { Heard = Hear };
        _snapshots = new SnapshotPublisher(_link, WarnOnce);
        foreach (var camera in cameras)
        {
            foreach (var (topic, payload) in HomeAssistant.Discovery(settings.Prefix, camera))
            {
                _retained[topic] = payload;
            }

            _retained[settings.Topic(camera, "alarm")] = "OFF";
        }

        _retained[Availability] = "online";
    }

    /// <summary>If set, each camera has a switch, and a sensor for each zone.</summary>
    public Switchboard? Board { get; init; }

    private string Availability => $"{_settings.Prefix}/availability";

    public void OnNews(Action wake) => Board?.Changed = wake;

    public async Task KeepAlive(CancellationToken cancel)
    {
        if (!_link.IsConnected)
        {
            await _link.Connect(cancel);
            _replay.Connected();
            await Listen(HomeAssistant.StatusTopic, "Home Assistant may miss alarms as it starts", cancel);
            if (Board is not null)
            {
                await Listen(_settings.Topic("+", HomeAssistant.ArmTopic), "no camera's switch will work", cancel);
            }

            await Announce(cancel);
        }

        await ShowControls(cancel);
        await _replay.Replay(message => PublishEvent(message, cancel));
    }

    public async Task Send(Message message, CancellationToken cancel)
    {
        // The picture goes first, so that whatever the message sets off finds it there. It gets one try.
        if (message.Type == "start" && message != _pictured && _snapshotOf(_pictured = message) is { } picture)
        {
            await _snapshots.Publish(_settings.Topic(message.Camera, "snapshot"), picture, cancel);
        }

        if (await PublishEvent(message, cancel) is { IsTaken: false } outcome)
        {
            throw new DeliveryException(outcome.Refusal) { IsFinal = outcome.IsTooLarge, IsAboutCamera = true };
        }

        _replay.Sent(message);
        var (name, value) = message.State is { } state
            ? ("state", state)
            : ("alarm", message.OpenIncidents > 0 ? "ON" : "OFF");
        var topic = _settings.Topic(message.Camera, name);
        await Retain(topic, _retained[topic] = value, cancel);
    }

    public async ValueTask DisposeAsync()
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await SignOff(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _link.Dispose();
    }

    // Some brokers hang up on a subscription that they do not allow. The next connection then goes without.
    private async Task Listen(string topic, string loss, CancellationToken cancel)
    {
        if (!_cutOffSubscribing.Add(topic) || !await _link.Subscribe(topic, cancel))
        {
            WarnOnce($"{topic} cannot be read, so {loss}");
            return;
        }

        _cutOffSubscribing.Remove(topic);
    }

    private void Hear(string topic, string payload, bool isRetained)
    {
        var camera = Board?.Cameras.FirstOrDefault(name => topic == _settings.Topic(name, HomeAssistant.ArmTopic));
        if (topic == HomeAssistant.StatusTopic)
        {
            _replay.Hear(payload, isRetained);
        }
        else if (camera is not null && payload.Trim().ToUpperInvariant() is ("ON" or "OFF") and var state)
        {
            Board!.Arm(camera, state == "ON");
        }
    }

    // An empty payload removes a retained message, and with it the sensor of a zone that is gone.
    private async Task ShowControls(CancellationToken cancel)
    {
        var now =
            Board?.Cameras.SelectMany(name => HomeAssistant.Controls(_settings.Prefix, name, Board)).ToList() ?? [];
        now.AddRange(_controls.Keys.Except(now.ConvertAll(each => each.Topic)).Select(topic => (topic, "")));
        foreach (var (topic, payload) in now.Where(each => _controls.GetValueOrDefault(each.Topic) != each.Payload))
        {
            await Retain(topic, payload, cancel);
            _controls[topic] = payload;
        }
    }

    private async Task Announce(CancellationToken cancel)
    {
        if (!_link.HasReasonCodes)
        {
            WarnOnce("it does not speak MQTT 5, so it will not say if its ACL denies a message");
        }

        foreach (var (topic, payload) in _retained)
        {
            await Retain(topic, payload, cancel);
        }

        _controls.Keys.ToList().ForEach(topic => _controls[topic] = null);
        _cutOffSubscribing.Clear();
        await _snapshots.Announce(cancel);
    }

    // If this fails, the broker publishes the will.
    private async Task SignOff(CancellationToken cancel)
    {
        await Retain(Availability, "offline", cancel);
        await _link.Disconnect(cancel);
    }

    private Task<PublishOutcome> PublishEvent(Message message, CancellationToken cancel) => _link.Publish(
        _settings.Topic(message.Camera, "events"), Encoding.UTF8.GetBytes(message.ToJson()), isRetained: false, cancel);

    private async Task Retain(string topic, string payload, CancellationToken cancel)
    {
        if (_link.IsConnected
            && await _link.Publish(topic, Encoding.UTF8.GetBytes(payload), isRetained: true, cancel)
                is { IsTaken: false } outcome)
        {
            WarnOnce(outcome.Refusal);
        }
    }

    private void WarnOnce(string warning)
    {
        if (_warnings.Add(warning))
        {
            _warn(warning);
        }
    }
}
