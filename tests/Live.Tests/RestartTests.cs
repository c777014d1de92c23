using ChangeDetection.Cluster.Tests;

namespace ChangeDetection.Live.Tests;

public class RestartTests
{
    [Fact]
    public void After_a_kill_messages_arrive_in_order_and_numbers_go_on()
    {
        using var folder = new ScratchFolder();
        var (port, status) = (WebServer.FreePort(), 503);
        using var webhook = new WebServer(response =>
        {
            response.StatusCode = Volatile.Read(ref status);
            response.Close();
        });
        Directory.CreateDirectory(folder["in"]);
        var clip = Rig.Runner(folder["runner.mp4"]);
        string[] command =
        [
            "watch", folder["in"], "-m", Rig.Model(folder), "-o", folder["out"], "--webhook", webhook.Url,
            "--mqtt", $"mqtt://hub@127.0.0.1:{port}/site",
        ];

        using var first = WatchUntilAlarm("1.mp4", "2.mp4");
        first.Kill();
        Directory.Delete(folder["in"], recursive: true);
        Directory.CreateDirectory(folder["in"]);
        Volatile.Write(ref status, 200);
        using var broker = new Broker(folder, port);
        using var second = WatchUntilAlarm("3.mp4", "4.mp4");

        List<string> said = [.. Rig.Lines(first), .. Rig.Lines(second)];
        second.Until(() => webhook.Bodies.Contains(said[^1]) && broker.On("site/camera/events").Contains(said[^1]));
        Assert.Equal(said, webhook.Bodies.Distinct());
        Assert.Equal(said, broker.On("site/camera/events").Distinct());
        Assert.Equal(1, (int)Rig.First(second, "end")["incident"]!);
        Assert.Equal(2, (int)Rig.First(second, "start")["incident"]!);
        second.Kill();
        Rig.Until(() => broker.On("site/availability") is ["online", .., "offline"]);

        Child WatchUntilAlarm(string segment, string next)
        {
            var watch = Child.Shapewatch(command, ("SHAPEWATCH_MQTT_PASSWORD", Broker.Password));
            watch.UntilItSays("Watching");
            File.WriteAllBytes(folder[$"in/{segment}"], File.ReadAllBytes(clip));
            folder.Write($"in/{next}", "begun");
            watch.UntilItSays("\"type\":\"start\"");
            return watch;
        }
    }
}
