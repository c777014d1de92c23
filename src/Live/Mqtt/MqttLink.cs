using System.Buffers;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using ChangeDetection.Live.Settings;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace ChangeDetection.Live.Mqtt;

/// <summary>The connection to a broker. It tries MQTT 5 first, in which a broker says what it refuses.</summary>
internal sealed class MqttLink : IDisposable
{
    // In bytes: the most that a PUBLISH packet has beside its topic and payload (MQTT 5.0, section 3.3).
    private const int Overhead = 10;

    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(8);

    private readonly MqttClientOptions _version5;
    private readonly MqttClientOptions _version3;
    private IMqttClient? _client;
    private long _largestPacket;

    /// <param name="settings">The broker.</param>
    /// <param name="willTopic">Where the broker says "offline" if the connection is lost; null for nowhere.</param>
    public MqttLink(MqttSettings settings, string? willTopic)
    {
        _version5 = OptionsOf(settings, willTopic, MqttProtocolVersion.V500);
        _version3 = OptionsOf(settings, willTopic, MqttProtocolVersion.V311);
    }

    public bool IsConnected => _client is { IsConnected: true };

    /// <summary>False in MQTT 3.1.1, where a broker acknowledges even what it throws away.</summary>
    public bool HasReasonCodes { get; private set; }

    /// <summary>Given each topic that is subscribed to with its payload, and whether that was retained.</summary>
    public Action<string, string, bool>? Heard { get; init; }

    /// <summary>The largest payload that the broker has said it takes on a topic.</summary>
    public long Room(string topic) => _largestPacket - Overhead - Encoding.UTF8.GetByteCount(topic);

    public async Task Connect(CancellationToken cancel)
    {
        const MqttClientConnectResultCode Unsupported = MqttClientConnectResultCode.UnsupportedProtocolVersion;
        var result = Unsupported;
        try
        {
            result = await Connect(_version5, cancel);
        }
        catch (Exception error) when (!IsUnreachable(error))
        {
            // Some older brokers hang up, or answer in a form that is not MQTT 5.
        }

        // An older broker's refusal has a code from 1 to 5, which MQTT 5 does not use.
        HasReasonCodes = result != Unsupported && (int)result is 0 or >= 0x80;
        result = HasReasonCodes ? result : await Connect(_version3, cancel);
        if (result != MqttClientConnectResultCode.Success)
        {
            throw new IOException(result
                is MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized
                ? "the user name or password is wrong"
                : $"it refused the connection ({result})");
        }
    }

    /// <summary>Returns whether the broker agreed.</summary>
    public async Task<bool> Subscribe(string topic, CancellationToken cancel)
    {
        var result = await Ask(
            (client, limit) => client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce, limit), cancel);
        return result.Items.All(item => item.ResultCode <= MqttClientSubscribeResultCode.GrantedQoS2);
    }

    /// <summary>A packet over the broker's limit is not sent, since the broker would hang up.</summary>
    public async Task<PublishOutcome> Publish(string topic, byte[] payload, bool isRetained, CancellationToken cancel)
    {
        if (payload.Length > Room(topic))
        {
            return new PublishOutcome(topic, PublishOutcome.PacketTooLarge);
        }

        var message = new MqttApplicationMessageBuilder().WithTopic(topic).WithPayload(payload)
            .WithRetainFlag(isRetained).WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce).Build();
        var result = await Ask((client, limit) => client.PublishAsync(message, limit), cancel);
        return new PublishOutcome(topic, result.ReasonCode);
    }

    /// <summary>Leaves in good order, so that the broker does not publish the will.</summary>
    public Task Disconnect(CancellationToken cancel) =>
        _client?.DisconnectAsync(new MqttClientDisconnectOptions(), cancel) ?? Task.CompletedTask;

    public void Dispose()
    {
        _client?.Dispose();
        _client = null;
    }

    private static bool IsUnreachable(Exception error) => error is OperationCanceledException
        || error.GetBaseException() is SocketException { SocketErrorCode: not SocketError.ConnectionReset };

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

    private static MqttClientOptions OptionsOf(MqttSettings settings, string? willTopic, MqttProtocolVersion version)
    {
        var (url, user, password) = settings.Broker;
        var isTls = url.Scheme == "mqtts";
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(url.IdnHost, url.Port > 0 ? url.Port : isTls ? 8883 : 1883)
            .WithProtocolVersion(version);
        if (willTopic is not null)
        {
            options.WithWillTopic(willTopic).WithWillPayload("offline").WithWillRetain()
                .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        }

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

    private async Task<MqttClientConnectResultCode> Connect(MqttClientOptions options, CancellationToken cancel)
    {
        Dispose();
        _client = new MqttClientFactory().CreateMqttClient();
        _client.ApplicationMessageReceivedAsync += heard =>
        {
            var message = heard.ApplicationMessage;
            Heard?.Invoke(message.Topic, Encoding.UTF8.GetString(message.Payload.ToArray()), message.Retain);
            return Task.CompletedTask;
        };
        var result = await Ask((client, limit) => client.ConnectAsync(options, limit), cancel);
        _largestPacket = result.MaximumPacketSize is > 0 and { } largest ? largest : int.MaxValue;
        return result.ResultCode;
    }

    // After a failure the connection is in doubt, so it is given up.
    private async Task<T> Ask<T>(Func<IMqttClient, CancellationToken, Task<T>> request, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(AnswerLimit);
        try
        {
            return await request(_client ?? throw new IOException("the connection was lost"), limit.Token);
        }
        catch (Exception)
        {
            Dispose();
            limit.Token.ThrowIfCancellationRequested();
            throw;
        }
    }
}
