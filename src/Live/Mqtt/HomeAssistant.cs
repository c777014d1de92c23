using System.Text.Json.Nodes;

namespace ChangeDetection.Live.Mqtt;

/// <summary>MQTT discovery, after home-assistant.io/integrations/mqtt and the pages of its platforms.</summary>
internal static class HomeAssistant
{
    /// <summary>Where it says "online" once it has subscribed, and its will says "offline".</summary>
    public const string StatusTopic = "homeassistant/status";

    /// <summary>Under a camera's topic: where its switch is turned ON or OFF.</summary>
    public const string ArmTopic = "armed/set";

    /// <summary>The retained messages that make a camera a device with three entities.</summary>
    public static (string Topic, string Payload)[] Discovery(string prefix, string camera)
    {
        var device = new Device(prefix, camera);
        return
        [
            device.Entity("binary_sensor", "alarm", "Alarm", "state_topic", ("device_class", "problem")),
            device.Entity("sensor", "state", "Camera state", "state_topic", ("icon", "mdi:cctv")),
            device.Entity("image", "snapshot", "Last snapshot", "image_topic", ("content_type", "image/jpeg")),
        ];
    }

    /// <summary>Those that add its switch and a sensor for each zone, each followed by its state.</summary>
    public static IEnumerable<(string Topic, string Payload)> Controls(string prefix, string camera, Switchboard board)
    {
        var device = new Device(prefix, camera);
        yield return device.Entity(
            "switch", "armed", "Armed", "state_topic", ("command_topic", device.Topic(ArmTopic)));
        yield return (device.Topic("armed"), board.IsArmed(camera) ? "ON" : "OFF");
        var taken = new HashSet<string>();
        foreach (var (zone, isOccupied) in board.ZonesOf(camera))
        {
            // A topic and an id may have only these characters.
            var plain = string.Concat(zone.Select(c => char.IsAsciiLetterOrDigit(c) || c == '-' ? c : '_'));
            var id = Enumerable.Range(1, int.MaxValue).Select(i => i == 1 ? $"zone/{plain}" : $"zone/{plain}_{i}")
                .First(taken.Add);
            yield return device.Entity("binary_sensor", id, zone, "state_topic", ("device_class", "occupancy"));
            yield return (device.Topic(id), isOccupied ? "ON" : "OFF");
        }
    }

    private sealed record Device(string Prefix, string Camera)
    {
        public string Topic(string id) => $"{Prefix}/{Camera}/{id}";

        public (string, string) Entity(
            string platform, string id, string name, string topic, (string Key, string Value) more)
        {
            var (device, entity) = ($"{Prefix.Replace('/', '_')}_{Camera}", id.Replace('/', '_'));
            var config = new JsonObject
            {
                ["name"] = name,
                ["unique_id"] = $"{device}_{entity}",
                [topic] = Topic(id),
                ["availability_topic"] = $"{Prefix}/availability",
                [more.Key] = more.Value,
                ["device"] = new JsonObject { ["identifiers"] = device, ["name"] = Camera, ["model"] = "shapewatch" },
            };
            return ($"homeassistant/{platform}/{device}/{entity}/config", config.ToJsonString());
        }
    }
}
