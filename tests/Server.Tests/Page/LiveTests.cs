using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ChangeDetection.Cluster.Tests;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Tests.Report;
using static ChangeDetection.Pipeline.Tests.Report.PageSteps;

namespace ChangeDetection.Server.Tests.Page;

public sealed class LiveTests(Airport airport, Chromium chromium) : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly HttpListener _camera = new();

    public void Dispose()
    {
        _camera.Close();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_watch_shows_its_camera_and_its_incidents_as_they_come_and_its_model_can_be_taught()
    {
        FfmpegTool.Run("-i {0} -c copy {1}", airport.FirstVideo, _folder["stream.ts"]);
        var model = Kept.Unpack("video.model", _folder, 2);
        var shown = new TaskCompletionSource();
        using var watch = Child.Shapewatch(
            ["watch", Stream(shown.Task), "-m", model, "-o", _folder["out"], "--name", "gate", "--port", "0"]);
        watch.UntilItSays("Watching gate");
        var origin = Regex.Match(watch.Output, @"Serving at (\S+)/").Groups[1].Value;

        await chromium.Visit($"{origin}/cameras", refusals: int.MaxValue, act: async page =>
        {
            await page.UntilItSays(".camera .state", "online");
            await page.Until("document.querySelector('.camera img').naturalWidth === 320");
            await page.CheckAsync(".camera [type=checkbox]");
            await page.Until("document.querySelector('.camera img').naturalWidth === 960");
            await page.Keyboard.PressAsync("1");
            await page.UntilItSays("#no-events", "no incidents yet");
            shown.SetResult();

            await page.UntilItSays("#events .event", "usual distance");
            watch.UntilItSays("\"type\":\"end\"");
            var start =
                watch.Output.Split('\n').First(line => line.Contains("\"type\":\"start\"", StringComparison.Ordinal));
            await page.GotoAsync((string)JsonNode.Parse(start)!["url"]!);
            await page.Until($"{Video}.currentTime > 2.3 && !document.querySelector('#mark-normal').disabled");
            await page.Keyboard.PressAsync("o");
            await page.Keyboard.PressAsync("Enter");
            await page.UntilItSays("#toast", "Marked normal");
        });

        Assert.NotNull(ModelFile.Read(model).Marks);
        watch.Terminate();
        watch.EndsWith(0);
    }

    // Until the page is ready, each connection gets only the first 6 s, which raise no alarm.
    private string Stream(Task ready)
    {
        using (var probe = new System.Net.Sockets.TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            _camera.Prefixes.Add($"http://{probe.LocalEndpoint}/");
        }

        _camera.Start();
        _ = Task.Run(async () =>
        {
            var parts = File.ReadAllBytes(_folder["stream.ts"]).Chunk(188).ToList();
            while (true)
            {
                using var answer = (await _camera.GetContextAsync()).Response;
                var frames = 0;
                foreach (var packet in parts.TakeWhile(_ => ready.IsCompleted || frames < 60))
                {
                    // The start of a packet of the first stream, which is the video.
                    if (packet is [_, 0x41, 0x00, ..] && frames++ > 0)
                    {
                        await Task.Delay(100);
                    }

                    await answer.OutputStream.WriteAsync(packet);
                }

                if (frames > 60)
                {
                    return;
                }
            }
        });
        return _camera.Prefixes.Single();
    }
}
