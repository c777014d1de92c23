using System.Text.Json.Nodes;
using ChangeDetection.Activity.Tracks;
using ChangeDetection.Cluster.Tests;
using ChangeDetection.Formats.Models;
using ChangeDetection.Live.Mqtt;
using ChangeDetection.Live.Settings;
using ChangeDetection.Live.Tracks;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Search;

namespace ChangeDetection.Live.Tests;

public sealed class LiveRuleTests : IDisposable
{
    private const string Everywhere = "zones:\n  front door: [[0, 0], [1, 0], [1, 1], [0, 1]]\n";
    private const string Gate = "lines:\n  gate: [[0.5, 0], [0.5, 1]]\nrules:\n  - name: passed\n    crosses: gate\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_watch_obeys_its_switch_takes_up_new_rules_and_keeps_its_tracks()
    {
        var (port, clip) = (WebServer.FreePort(), File.ReadAllBytes(Rig.Runner(_folder["runner.mp4"])));
        using var broker = new Broker(_folder, port);
        Directory.CreateDirectory(_folder["in"]);
        _folder.Write("gate.yaml", Everywhere);
        var config = _folder.Write("cameras.yaml", $"""
            output: out
            mqtt:
              url: mqtt://hub:{Broker.Password}@127.0.0.1:{port}
            cameras:
              - name: gate
                source: in
                model: {Rig.Model(_folder)}
                rules: gate.yaml
            """);
        using var watch = Child.Shapewatch(["watch", "--config", config]);
        watch.Until(() => broker.On("shapewatch/gate/armed") is ["ON"]);

        broker.Publish("shapewatch/gate/armed/set", "OFF");
        watch.Until(() => broker.On("shapewatch/gate/armed") is ["ON", "OFF"]);
        File.WriteAllBytes(_folder["in/1.mp4"], clip);
        _folder.Write("in/2.mp4", "damaged");
        _folder.Write("in/3.mp4", "begun");
        watch.UntilItSays("2.mp4");
        watch.Until(() => broker.On("shapewatch/gate/zone/front_door").Contains("ON"));
        Assert.DoesNotContain("\"start\"", watch.Output);

        broker.Publish("shapewatch/gate/armed/set", "ON");
        watch.Until(() => broker.On("shapewatch/gate/armed") is [.., "ON"]);
        _folder.Write("gate.yaml", Gate);
        File.WriteAllBytes(_folder["in/4.mp4"], clip);
        _folder.Write("in/5.mp4", "begun");
        watch.UntilItSays("\"rule\":\"passed\"");
        watch.Until(
            () => broker.On("homeassistant/binary_sensor/shapewatch_gate/zone_front_door/config") is [['{', ..], ""]);
        watch.Terminate();
        watch.EndsWith(0);

        var fired = Rig.Lines(watch).Select(line => JsonNode.Parse(line)!).First(said => said["rule"] is not null);
        using var index = TrackIndex.Open(_folder["out"]);
        var crossed = index.Find(new TrackQuery { Camera = "gate", Condition = new() { Crosses = "gate" } }).Tracks;
        Assert.Contains(crossed, track => track.Incidents.Contains((long)fired["incident"]!));
        Assert.Contains(crossed, track => track.Incidents.Count == 0);
    }

    [Fact]
    public void Settings_follow_their_files_and_a_wrong_one_changes_nothing()
    {
        const string Config = "output: out\ncameras:\n  - name: gate\n    source: in\n";
        var (path, warnings) = (_folder.Write("cameras.yaml", Config), new List<string>());
        var settings = new SettingsFollower(ConfigFile.Read(path).Cameras[0], _folder["out"], warnings.Add);
        Assert.Equal((false, false), settings.Follow(_ => { }));

        _folder.Write("out/gate.rules.yaml", Gate);
        Assert.Equal((true, false), settings.Follow(_ => { }));
        _folder.Write(
            "cameras.yaml", $"{Config}    ignore: [[1, 2, 3, 4], '5,6,7,8']\n    false_alarms_per_hour: 0.5\n");
        Assert.Equal((false, true), settings.Follow(_ => { }));
        _folder.Write("out/gate.rules.yaml", $"{Gate}    in: nowhere\n");
        Assert.Equal([(false, false), (false, false)], [settings.Follow(_ => { }), settings.Follow(_ => { })]);

        Assert.Equal([new Box(1, 2, 3, 4), new Box(5, 6, 7, 8)], settings.Camera.Learning.Ignore);
        Assert.Equal((0.5, "passed"), (settings.Camera.Learning.FalseAlarmsPerHour, settings.Rules.Rules[0].Name));
        Assert.Contains("line 6: unknown zone 'nowhere'", Assert.Single(warnings));
    }

    [Fact]
    public void A_cameras_own_rate_and_regions_change_a_model_that_was_trained_without_them()
    {
        var model = ModelFile.Read(Kept.Unpack("video.model", _folder, format: 2));
        var camera = new CameraSettings("gate", null, null) { Ignore = [new Box(0, 0, model.View!.Width / 2, 5000)] };

        var keen = CameraTuning.Apply(camera with { FalseAlarmsPerHour = 3000 }, model);

        Assert.Equal(0.5, keen.View!.Watched!.Average(pixel => pixel / 255.0), tolerance: 0.01);
        Assert.Contains(keen.Thresholds, pair => pair.Value < model.Thresholds[pair.Key]);
    }

    [Fact]
    public void A_disarmed_camera_stays_so_after_a_restart_and_says_so()
    {
        var warnings = new List<string>();
        new Switchboard(_folder.Root, ["gate", "yard"], warnings.Add).Arm("gate", false);

        var board = new Switchboard(_folder.Root, ["gate", "yard"], warnings.Add);

        Assert.Equal((false, true), (board.IsArmed("gate"), board.IsArmed("yard")));
        Assert.StartsWith("gate: is still disarmed", Assert.Single(warnings));
    }

    [Fact]
    public void The_oldest_tracks_are_deleted_and_a_users_own_file_is_not()
    {
        var own = _folder.Write("tracks/gate/notes.jsonl", new string('x', 1000));
        using var log = new TrackLog(_folder.Root, "gate", null, Assert.Fail);
        foreach (var hour in (int[])[0, 2, 4])
        {
            var piece = new TrackPiece { Ids = [hour], Path = [new PathPoint(3600 * hour, 0.5, 0.5, 0.1, 0.1)] };
            log.Add(piece, DateTime.UnixEpoch.AddYears(54), new Box(0, 0, 640, 360));
        }

        log.Trim(megabytes: 400e-6, days: null);

        using var index = TrackIndex.Open(_folder.Root);
        Assert.Equal([2, 4], index.Find(new TrackQuery()).Tracks.Select(track => track.Id));
        Assert.True(File.Exists(own));
    }
}
