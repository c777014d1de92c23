using System.Collections.Concurrent;
using System.Text;
using ChangeDetection.Cluster.Tests;
using ChangeDetection.Live.Messages;
using ChangeDetection.Live.Mqtt;
using ChangeDetection.Live.Settings;
using OpenCvSharp;

namespace ChangeDetection.Live.Tests;

public sealed class MqttDeliveryTests : IDisposable
{
    private const string Events = "shapewatch/gate/events";

    private readonly ScratchFolder _folder = new();
    private readonly ConcurrentQueue<string> _warnings = [];
    private readonly int _port = WebServer.FreePort();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("max_packet_size 9000")]
    [InlineData("message_size_limit 9000")]
    public async Task A_snapshot_over_the_brokers_limit_is_made_smaller(string limit)
    {
        using var broker = new Broker(_folder, _port, limit + "\n");
        await using var courier = CourierTo(_port, Noise());

        courier.Post(Rig.Start(1));

        Rig.Until(() => broker.On(Events).Count == 1);
        var sent = Encoding.Latin1.GetBytes(Assert.Single(broker.On("shapewatch/gate/snapshot")));
        using var picture = Cv2.ImDecode(sent, ImreadModes.Color);
        Assert.InRange(picture.Width, 80, 639);
        Assert.Equal(["snapshots are made smaller, to fit its size limit"], _warnings);
    }

    [Fact]
    public async Task A_broker_without_MQTT_5_that_hangs_up_on_a_snapshot_still_gets_every_alarm()
    {
        using var broker = new Broker(_folder, _port, "max_packet_size 9000\n");
        using var older = new TcpRelay(_port, RefuseVersion5);
        await using var courier = CourierTo(older.Port, Noise());

        Array.ForEach([1, 2], number => courier.Post(Rig.Start(number)));

        Rig.Until(() => broker.On(Events).Count == 2);
        Assert.Equal([Rig.Start(1).ToJson(), Rig.Start(2).ToJson()], broker.On(Events));
        Assert.Single(_warnings, warning => warning.Contains("does not speak MQTT 5"));
        Assert.Contains(_warnings, warning => warning.Contains("lost during a snapshot"));

        static async Task<Stream?> RefuseVersion5(Stream client, Stream server)
        {
            var packet = new byte[1000];
            packet = packet[..await client.ReadAsync(packet)];
            var isRefused = packet[packet.AsSpan().IndexOf("MQTT"u8) + 4] == 5;
            await (isRefused ? client.WriteAsync(new byte[] { 0x20, 2, 0, 1 }) : server.WriteAsync(packet));
            return isRefused ? null : client;
        }
    }

    [Fact]
    public async Task What_the_ACL_denies_is_told_and_waits_without_holding_up_other_cameras()
    {
        var acl = _folder.Write("acl", "user hub\ntopic read #\ntopic shapewatch/yard/#\n");
        using var broker = new Broker(_folder, _port, $"acl_file {acl}\n");
        await using var courier = CourierTo(_port, null);

        courier.Post(Rig.Start(1));
        courier.Post(Rig.Start(2) with { Camera = "yard" });
        Rig.Until(() => broker.On("shapewatch/yard/events").Count == 1);
        Assert.Contains($"its ACL does not let this user publish to {Events}; gate's messages wait on disk", _warnings);

        _folder.Write("acl", "user hub\ntopic #\n");
        broker.Reload();
        Rig.Until(() => broker.On(Events).Count == 1);
        Assert.Equal([Rig.Start(1).ToJson()], broker.On(Events));
    }

    [Fact]
    public async Task A_backlog_goes_out_at_once_and_again_at_Home_Assistants_birth()
    {
        await using var courier = CourierTo(_port, null);
        Array.ForEach([1, 2], number => courier.Post(Rig.Start(number)));
        using var broker = new Broker(_folder, _port);
        Rig.Until(() => !Directory.EnumerateFiles(_folder["outbox"]).Any());

        broker.Publish(HomeAssistant.StatusTopic, "online");

        string[] backlog = [Rig.Start(1).ToJson(), Rig.Start(2).ToJson()];
        Rig.Until(() => broker.After(HomeAssistant.StatusTopic, Events).SequenceEqual(backlog));
    }

    [Fact]
    public async Task Only_what_Home_Assistant_may_have_missed_is_sent_again()
    {
        var clock = new ManualClock();
        var replay = new BirthReplay(clock);
        replay.Connected();
        replay.Sent(Rig.Start(1));
        clock.Advance(300);
        Assert.Empty(await AfterBirth(isRetained: true));
        Assert.Equal([1], await AfterBirth());
        Assert.Empty(await AfterBirth());

        replay.Sent(Rig.Start(2));
        clock.Advance(100);
        replay.Sent(Rig.Start(3));
        clock.Advance(60);
        replay.Hear("offline", isRetained: false);
        clock.Advance(7200);
        replay.Sent(Rig.Start(4));
        Assert.Equal([3, 4], await AfterBirth());

        replay.Connected();
        replay.Sent(Rig.Start(5));
        clock.Advance(700);
        Assert.Empty(await AfterBirth());

        async Task<List<long>> AfterBirth(bool isRetained = false)
        {
            var sent = new List<long>();
            replay.Hear("online", isRetained);
            await replay.Replay(message => Task.Run(() => sent.Add(message.Incident!.Value)));
            return sent;
        }
    }

    [Fact]
    public void A_test_alarm_says_what_each_server_answered_and_changes_no_retained_topic()
    {
        using var broker = new Broker(_folder, _port);
        using var webhook = new WebServer(response =>
        {
            response.StatusCode = 404;
            response.Close();
        });
        var config = _folder.Write("cameras.yaml", $$"""
            output: out
            mqtt: { url: "mqtt://hub:{{Broker.Password}}@127.0.0.1:{{_port}}" }
            webhooks: [{ url: "{{webhook.Url}}" }]
            cameras: [{ name: gate, source: in }]
            """);

        using var test = Child.Shapewatch(["watch", "--config", config, "--test-alarm"]);

        test.EndsWith(1);
        Assert.Contains($"mqtt://127.0.0.1:{_port}: it took the test alarm.", test.Output);
        Assert.Contains($"error: {webhook.Url.TrimEnd('/')}: it answered with status 404", test.Output);
        Rig.Until(() => broker.On(Events).Count == 2);
        Assert.All(broker.On(Events), message => Assert.Contains("\"kind\":\"test\"", message));
        Assert.Empty(broker.On("shapewatch/availability").Concat(broker.On("shapewatch/gate/alarm")));
        Assert.False(Directory.Exists(_folder["out"]));
    }

    private static byte[] Noise()
    {
        using var picture = new Mat(360, 640, MatType.CV_8UC3);
        new Random(0).NextBytes(picture.Reshape(1).AsSpan<byte>());
        return picture.ImEncode(".jpg");
    }

    private Courier CourierTo(int port, byte[]? snapshot)
    {
        var settings = new MqttSettings(MqttSettings.ParseBroker($"mqtt://hub:{Broker.Password}@127.0.0.1:{port}"));
        return new Courier(
            new MqttSink(settings, ["gate"], _ => snapshot, _warnings.Enqueue),
            new Outbox(_folder["outbox"], _warnings.Enqueue),
            _warnings.Enqueue);
    }
}
