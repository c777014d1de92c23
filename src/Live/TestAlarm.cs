using System.Text;
using ChangeDetection.Live.Messages;
using ChangeDetection.Live.Mqtt;
using ChangeDetection.Live.Settings;
using MQTTnet;

namespace ChangeDetection.Live;

/// <summary>
/// Sends the start and the end of a made-up incident of each camera to every server, once. It stores nothing and
/// changes no retained topic, so it can run beside a watch.
/// </summary>
internal static class TestAlarm
{
    /// <summary>For each server, whether it took them, and its answer in words.</summary>
    public static Task<(Address Server, bool IsTaken, string Answer)[]> Send(
        WatchSettings settings, CancellationToken cancel)
    {
        var messages = settings.Cameras.SelectMany(camera => Incident(camera.Name)).ToList();
        var tries = settings.Webhooks.Select(webhook => Try(webhook, Post(webhook, messages, cancel)));
        return Task.WhenAll(
            settings.Mqtt is { } mqtt ? tries.Prepend(Try(mqtt.Broker, Publish(mqtt, messages, cancel))) : tries);
    }

    // Real incidents are numbered from 1.
    private static Message[] Incident(string camera)
    {
        var start = new Message
        {
            Type = "start",
            Camera = camera,
            Incident = 0,
            Time = DateTime.UtcNow,
            Kind = "test",
            Reason = "This is a test alarm",
            Score = 1,
            OpenIncidents = 1,
        };
        return [start, start with { Type = "end", Duration = 0, OpenIncidents = 0 }];
    }

    private static async Task<(Address, bool, string)> Try(Address server, Task<string> sending)
    {
        try
        {
            return (server, true, await sending);
        }
        catch (Exception error) when (error is not InvalidDataException)
        {
            return (server, false, DeliveryException.Describe(error));
        }
    }

    private static async Task<string> Post(Address webhook, List<Message> messages, CancellationToken cancel)
    {
        await using var sink = new WebhookSink(webhook);
        foreach (var message in messages)
        {
            await sink.Send(message, cancel);
        }

        return webhook.Url.AbsolutePath.Contains("/api/webhook/", StringComparison.Ordinal)
            ? "it took the test alarm, but Home Assistant says so even of a webhook id that it does not know"
            : "it took the test alarm";
    }

    private static async Task<string> Publish(MqttSettings mqtt, List<Message> messages, CancellationToken cancel)
    {
        using var link = new MqttLink(mqtt, willTopic: null);
        await link.Connect(cancel);
        foreach (var message in messages)
        {
            var topic = mqtt.Topic(message.Camera, "events");
            var outcome = await link.Publish(topic, Encoding.UTF8.GetBytes(message.ToJson()), false, cancel);
            if (outcome.Code != MqttClientPublishReasonCode.Success)
            {
                throw new IOException(outcome.IsTaken ? $"nothing is subscribed to {topic}" : outcome.Refusal);
            }
        }

        await link.Disconnect(cancel);
        return link.HasReasonCodes
            ? "it took the test alarm"
            : "it took the test alarm, but in MQTT 3.1.1 a broker says so even of what its ACL denies";
    }
}
