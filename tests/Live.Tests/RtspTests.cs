using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ChangeDetection.Cluster.Tests;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Live.Tests;

public class RtspTests
{
    private const string Password = "cam@secret/1";

    [Fact]
    public void A_stream_gives_the_files_incident_to_every_output_beside_cameras_that_fail()
    {
        using var folder = new ScratchFolder();
        var (model, clip, port) =
            (Rig.Model(folder), Repository.File("data/airport/test/sudden.mp4"), WebServer.FreePort());
        using var camera =
            new Child("/usr/bin/python3", [Repository.File("tests/Live.Tests/rtsp-camera.py"), clip, Password]);
        using var broker = new Broker(folder, port);
        using var webhook = new WebServer(response => response.Close());
        camera.UntilItSays("port ");
        var url = $"rtsp://viewer@127.0.0.1:{Regex.Match(camera.Output, @"port (\d+)").Groups[1].Value}/view";
        folder.Write("secret", Password + "\n");
        var config = folder.Write("cameras.yaml", $$"""
            output: out
            mqtt:
              url: mqtt://hub@127.0.0.1:{{port}}
              password: ${BROKER}
            webhooks:
              - url: {{webhook.Url}}
            cameras:
              - { name: gate, source: "{{url}}", password_file: secret, model: airport.model }
              - { name: locked, source: "{{url}}", password: wrong-secret, model: airport.model }
              - { name: absent, source: "rtsp://127.0.0.1:{{WebServer.FreePort()}}/view", model: airport.model }
            """);

        using var watch = Child.Shapewatch(["watch", "--config", config], ("BROKER", Broker.Password));
        watch.UntilItSays("\"type\":\"start\"");
        using var list = new Child("ps", ["-ww", "-o", "args", "--ppid", $"{watch.Id}"]);
        list.EndsWith(0);
        watch.Terminate();
        watch.EndsWith(0);

        var expected = CameraModel.Load(model).Detect(clip, folder["file"]).Events[0];
        var lines = Rig.Lines(watch);
        Assert.Equal(expected.Start, (double)Rig.First(watch, "start")["streamTime"]!, 0.5);
        Assert.Equal(1, (int)Rig.First(watch, "end")["incident"]!);
        Assert.Contains("password is wrong", Assert.Single(lines, line => line.Contains("\"locked\"")));
        Assert.Contains("offline", Assert.Single(lines, line => line.Contains("\"absent\"")));
        Assert.Contains("ffmpeg", list.Output);
        Assert.DoesNotContain("secret", watch.Output);
        Assert.True(!Media.Video.FfmpegVersion.Installed.HasScriptOptions || !list.Output.Contains("secret"));
        Assert.Equal(lines, webhook.Bodies.Distinct());

        Rig.Until(() => broker.On("shapewatch/availability") is ["online", .., "offline"]);
        Assert.Equal(lines.Where(line => line.Contains("\"gate\"")), broker.On("shapewatch/gate/events").Distinct());
        var alarm = JsonNode.Parse(broker.On("homeassistant/binary_sensor/shapewatch_gate/alarm/config")[0])!;
        Assert.Equal(["OFF", "ON", "OFF"], broker.On((string)alarm["state_topic"]!));
        var image = JsonNode.Parse(broker.On("homeassistant/image/shapewatch_gate/snapshot/config")[0])!;
        Assert.StartsWith("\xFF\xD8", broker.On((string)image["image_topic"]!)[0], StringComparison.Ordinal);
        var frames = FfmpegTool.Probe(folder["out/incidents/000001/clip.mp4"], "packet=pts");
        Assert.InRange(frames.Length, 29, 200);
    }
}
