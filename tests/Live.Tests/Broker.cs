using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using ChangeDetection.Cluster.Tests;
using MQTTnet;

namespace ChangeDetection.Live.Tests;

/// <summary>Mosquitto on loopback, with a login, and a subscriber to all its topics.</summary>
internal sealed class Broker : IDisposable
{
    public const string Password = "broker-secret";

    private readonly Child _server;
    private readonly IMqttClient _subscriber = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<(string Topic, string Payload)> _heard = [];

    public Broker(ScratchFolder folder, int port, string more = "")
    {
        using (var tool = new Child("mosquitto_passwd", ["-c", "-b", folder["logins"], "hub", Password]))
        {
            tool.EndsWith(0);
        }

        var config = folder.Write(
            "mosquitto.conf",
            $"user {Environment.UserName}\npassword_file {folder["logins"]}\nlistener {port} 127.0.0.1\n{more}");
        _server = new Child(File.Exists("/usr/sbin/mosquitto") ? "/usr/sbin/mosquitto" : "mosquitto", ["-c", config]);
        _server.UntilItSays(" running");
        _subscriber.ApplicationMessageReceivedAsync += heard =>
        {
            var message = heard.ApplicationMessage;
            _heard.Enqueue((message.Topic, Encoding.Latin1.GetString(message.Payload.ToArray())));
            return Task.CompletedTask;
        };
        _subscriber.ConnectAsync(
            new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).WithCredentials("hub", Password).Build())
            .Wait();
        _subscriber.SubscribeAsync("#").Wait();
    }

    public List<string> On(string topic) => [.. _heard.Where(each => each.Topic == topic).Select(each => each.Payload)];

    /// <summary>What came on a topic since the first message on another.</summary>
    public IEnumerable<string> After(string first, string topic) =>
        _heard.SkipWhile(each => each.Topic != first).Where(each => each.Topic == topic).Select(each => each.Payload);

    public void Publish(string topic, string payload) => _subscriber.PublishStringAsync(topic, payload).Wait();

    /// <summary>Has it read its ACL again.</summary>
    public void Reload()
    {
        using var signal = new Child("sh", ["-c", $"kill -HUP {_server.Id}"]);
        signal.EndsWith(0);
    }

    public void Dispose()
    {
        _subscriber.Dispose();
        _server.Dispose();
    }
}
