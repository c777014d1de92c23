using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace ChangeDetection.Live.Settings;

/// <summary>Reads the YAML file of cameras.</summary>
internal static class ConfigFile
{
    private static readonly string[] LoginKeys = ["user", "password", "password_file"];

    private static readonly string[] CameraKeys =
        ["name", "source", "model", "learn_minutes", "keep_learning", "sensitivity", "camera", "motion_only"];

    public static WatchSettings Read(string path)
    {
        var root = new Section(path, Load(path), "output", "max_megabytes", "mqtt", "webhooks", "cameras");
        var cameras = new List<CameraSettings>();
        foreach (var item in root.Items("cameras", [.. CameraKeys, .. LoginKeys]))
        {
            var camera = ReadCamera(item);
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
            Mqtt = root.Child("mqtt", ["url", "ca_file", .. LoginKeys]) is { } mqtt ? ReadMqtt(mqtt) : null,
            Webhooks = root.Items("webhooks", ["url", .. LoginKeys])
                .ConvertAll(item => WithLogin(item.Require("url", WatchSettings.ParseWebhook), item)),
        };
    }

    private static YamlNode Load(string path)
    {
        using var text = File.OpenText(path);
        var (yaml, parser) = (new YamlStream(), new Parser(text));
        try
        {
            yaml.Load(parser);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // The parser's own words may quote a password.
            var line = (error as YamlException)?.Start.Line ?? parser.Current?.Start.Line ?? 1;
            throw new InvalidDataException(
                $"{path}: line {line}: not valid YAML. Check the indentation and quotes, and that no key is repeated.");
        }

        return yaml.Documents is [var only]
            ? only.RootNode
            : throw new InvalidDataException($"{path}: line 1: expected one YAML document.");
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
