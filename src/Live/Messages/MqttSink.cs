using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using ChangeDetection.Live.Settings;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace ChangeDetection.Live.Messages;

/// <summary>Publishes each message, and keeps each camera's alarm, state and last snapshot retained.</summary>
internal sealed class MqttSink : ISink
{
    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly MqttClientOptions _options;
    private readonly string _prefix;
    private readonly Func<Message, byte[]?> _snapshotOf;

    // Published anew on each connection, since a broker that restarts may have forgotten them.
    private readonly Dictionary<string, byte[]> _retained = [];
    private bool _isAnnounced;

    public MqttSink(MqttSettings settings, IEnumerable<string> cameras, Func<Message, byte[]?> snapshotOf)
    {
        (_prefix, _snapshotOf) = (settings.Prefix, snapshotOf);
        _options = OptionsOf(settings);
        foreach (var camera in cameras)
        {
            foreach (var (topic, payload) in HomeAssistant.Discovery(_prefix, camera))
            {
                _retained[topic] = Encoding.UTF8.GetBytes(payload);
            }

            _retained[$"{_prefix}/{camera}/alarm"] = "OFF"u8.ToArray();
        }

        _retained[Availability] = "online"u8.ToArray();
    }

    private string Availability => $"{_prefix}/availability";

    public async Task KeepAlive(CancellationToken cancel)
    {
        if (!_client.IsConnected)
        {
            _isAnnounced = false;
            var result = (await _client.ConnectAsync(_options, cancel)).ResultCode;
            if (result != MqttClientConnectResultCode.Success)
            {
                throw new IOException(result
                    is MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized
                    ? "the user name or password is wrong"
                    : $"it refused the connection ({result})");
            }
        }

        if (!_isAnnounced)
        {
            foreach (var (topic, payload) in _retained)
            {
                await Publish(topic, payload, isRetained: true, cancel);
            }

            _isAnnounced = true;
        }
    }

    public async Task Send(Message message, CancellationToken cancel)
    {
        var camera = $"{_prefix}/{message.Camera}";

        // The picture goes first, so that whatever the message sets off finds it there.
        if (message.Type == "start" && _snapshotOf(message) is { } picture)
        {
            await Retain($"{camera}/snapshot", picture, cancel);
        }

        await Publish($"{camera}/events", Encoding.UTF8.GetBytes(message.ToJson()), isRetained: false, cancel);
        var (topic, value) = message.State is { } state
            ? ("state", state)
            : ("alarm", message.OpenIncidents > 0 ? "ON" : "OFF");
        await Retain($"{camera}/{topic}", Encoding.UTF8.GetBytes(value), cancel);
    }

    public async ValueTask DisposeAsync()
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await SignOff(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _client.Dispose();
    }

    private static X509Certificate2Collection Authorities(string path)
    {
        var authorities = new X509Certificate2Collection();
        try
        {
            authorities.ImportFromPemFile(path);
        }
        catch (CryptographicException)
        {
            authorities.Clear();
        }

        return authorities.Count > 0 ? authorities : throw new InvalidDataException($"{path}: has no PEM certificate.");
    }

    private MqttClientOptions OptionsOf(MqttSettings settings)
    {
        var (url, user, password) = settings.Broker;
        var isTls = url.Scheme == "mqtts";
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(url.IdnHost, url.Port > 0 ? url.Port : isTls ? 8883 : 1883)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithWillTopic(Availability)
            .WithWillPayload("offline")
            .WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        if (user is not null)
        {
            options.WithCredentials(user, password);
        }

        if (isTls)
        {
            options.WithTlsOptions(tls =>
            {
                // Checking for revocation would open connections to hosts that the user did not name.
                tls.UseTls().WithTargetHost(url.IdnHost).WithRevocationMode(X509RevocationMode.NoCheck);
                if (settings.CaFile is { } path)
                {
                    tls.WithTrustChain(Authorities(path));
                }
            });
        }

        return options.Build();
    }

    // If this fails, the broker publishes the will.
    private async Task SignOff(CancellationToken cancel)
    {
        await Publish(Availability, "offline"u8.ToArray(), isRetained: true, cancel);
        await _client.DisconnectAsync(new MqttClientDisconnectOptions(), cancel);
    }

    private Task Retain(string topic, byte[] payload, CancellationToken cancel) =>
        Publish(topic, _retained[topic] = payload, isRetained: true, cancel);

    private async Task Publish(string topic, byte[] payload, bool isRetained, CancellationToken cancel) =>
        await _client.PublishAsync(
            new MqttApplicationMessageBuilder().WithTopic(topic).WithPayload(payload).WithRetainFlag(isRetained)
                .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce).Build(),
            cancel);
}
