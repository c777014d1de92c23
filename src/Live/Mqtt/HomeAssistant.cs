using System.Text.Json.Nodes;

namespace ChangeDetection.Live.Mqtt;

/// <summary>MQTT discovery, after home-assistant.io/integrations/mqtt and the pages of its three platforms.</summary>
internal static class HomeAssistant
{
    /// <summary>Where it says "online" once it has subscribed, and its will says "offline".</summary>
    public const string StatusTopic = "homeassistant/status";

    /// <summary>The retained messages that make a camera a device with three entities.</summary>
    public static (string Topic, string Payload)[] Discovery(string prefix, string camera)
    {
        var device = $"{prefix.Replace('/', '_')}_{camera}";
        return
        [
            Entity("binary_sensor", "alarm", "Alarm", "state_topic", ("device_class", "problem")),
            Entity("sensor", "state", "Camera state", "state_topic", ("icon", "mdi:cctv")),
            Entity("image", "snapshot", "Last snapshot", "image_topic", ("content_type", "image/jpeg")),
        ];

        (string, string) Entity(string platform, string id, string name, string topic, (string Key, string Value) more)
        {
            var config = new JsonObject
            {
                ["name"] = name,
                ["unique_id"] = $"{device}_{id}",
                [topic] = $"{prefix}/{camera}/{id}",
                ["availability_topic"] = $"{prefix}/availability",
                [more.Key] = more.Value,
                ["device"] = new JsonObject { ["identifiers"] = device, ["name"] = camera, ["model"] = "shapewatch" },
            };
            return ($"homeassistant/{platform}/{device}/{id}/config", config.ToJsonString());
        }
    }
}
