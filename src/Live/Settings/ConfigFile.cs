using ChangeDetection.Formats.Yaml;

namespace ChangeDetection.Live.Settings;

/// <summary>Reads the YAML file of cameras.</summary>
internal static class ConfigFile
{
    private static readonly string[] LoginKeys = ["user", "password", "password_file"];

    private static readonly string[] CameraKeys =
    [
        "name", "source", "model", "learn_minutes", "keep_learning", "sensitivity", "camera", "motion_only", "rules",
        "ignore", "mask", "false_alarms_per_hour", "detector", "track_megabytes", "keep_original",
    ];

    public static WatchSettings Read(string path)
    {
        var node = YamlText.Parse(YamlText.Read(path), path)
            ?? throw new InvalidDataException($"{path}: line 1: expected one YAML document.");
        var root = new Section(path, node, "output", "max_megabytes", "max_days", "mqtt", "webhooks", "cameras");
        var cameras = new List<CameraSettings>();
        foreach (var item in root.Items("cameras", [.. CameraKeys, .. LoginKeys]))
        {
            var camera = ReadCamera(item) with { ConfigPath = Path.GetFullPath(path) };
            cameras.Add(cameras.Exists(other => other.Name.Equals(camera.Name, StringComparison.OrdinalIgnoreCase))
                ? throw item.Error($"there is already a camera named {camera.Name}")
                : camera);
        }

        if (cameras.Count == 0)
        {
            throw root.Error("'cameras' must list at least one");
        }

        return new WatchSettings(root.Require("output", root.FullPath), cameras)
        {
            Megabytes = root.Positive("max_megabytes") ?? WatchSettings.UsualMegabytes,
            MaxDays = root.Positive("max_days"),
            Mqtt = root.Child("mqtt", ["url", "ca_file", .. LoginKeys]) is { } mqtt ? ReadMqtt(mqtt) : null,
            Webhooks = root.Items("webhooks", ["url", .. LoginKeys])
                .ConvertAll(item => WithLogin(item.Require("url", WatchSettings.ParseWebhook), item)),
        };
    }

    private static CameraSettings ReadCamera(Section item)
    {
        var name = item.Require("name", CameraSettings.ParseName);
        var camera = item.Require("source", source => CameraSettings.Of(name, source, item.Folder));
        return camera with
        {
            Stream = camera.Stream is null ? null : WithLogin(camera.Stream, item),
            Model = item.Read("model", item.FullPath),
            LearningMinutes = item.Positive("learn_minutes") ?? camera.LearningMinutes,
            KeepsLearning = item.Flag("keep_learning"),
            FolderCamera = item.Read("camera", text => text),
            IsMotionOnly = item.Flag("motion_only"),
            Sensitivity = item.Positive("sensitivity") ?? camera.Sensitivity,
            KeepsOriginal = item.Flag("keep_original"),
            Rules = item.Read("rules", item.FullPath),
            Ignore = item.Rows("ignore", CameraSettings.ParseRegion),
            Mask = item.Read("mask", item.FullPath),
            FalseAlarmsPerHour = item.Positive("false_alarms_per_hour"),
            Detector = item.Read("detector", name => Path.HasExtension(name) ? item.FullPath(name) : name),
            TrackMegabytes = item.Positive("track_megabytes") ?? camera.TrackMegabytes,
        };
    }

    private static MqttSettings ReadMqtt(Section mqtt) =>
        new(WithLogin(mqtt.Require("url", MqttSettings.ParseBroker), mqtt))
        {
            CaFile = mqtt.Read("ca_file", mqtt.FullPath),
        };

    private static Address WithLogin(Address address, Section section)
    {
        var whole = address with
        {
            User = section.Read("user", text => text) ?? address.User,
            Password = section.Read("password_file", file => Address.ReadPassword(section.FullPath(file)))
                ?? section.Read("password", text => text)
                ?? address.Password,
        };
        return whole is { User: null, Password: not null } ? throw section.Error("a password needs a 'user'") : whole;
    }
}
