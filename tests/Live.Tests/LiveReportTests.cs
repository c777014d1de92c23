using ChangeDetection.Formats.Tables;
using ChangeDetection.Live.Settings;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Tests.Report;

namespace ChangeDetection.Live.Tests;

public sealed class LiveReportTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private readonly ScratchFolder _folder = new(Chromium.VisibleFolder);
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task An_incident_can_be_played_and_marked_and_its_mark_is_learned()
    {
        var model = await Replay(Rig.Runner(_folder["runner.mp4"]));

        await chromium.Visit(_folder["out/report.html"], async page =>
        {
            Assert.Equal("gate", await page.TextContentAsync("#title"));
            Assert.Equal(1, await page.Locator(".event img").CountAsync());
            Assert.True(await page.IsHiddenAsync("#threshold-card"));
            Assert.Equal(
                ["All cameras", "gate (1)"], await page.Locator("#camera-filter option").AllTextContentsAsync());
            Assert.True(await page.IsHiddenAsync("#clip-filter"));
            await page.EvaluateAsync("document.querySelector('video').play()");
            await page.Keyboard.PressAsync("o");
            Assert.Contains(model, await page.TextContentAsync("#marks-commands"));
            var download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("#save-marks"));
            await download.SaveAsAsync(_folder["marks.csv"]);
        });

        Assert.Empty(_warnings);
        var mark = Assert.Single(MarksFile.Read(_folder["marks.csv"]));
        Assert.Equal(_folder["out/incidents/000001/clip.mp4"], mark.Source);
        var updated = CameraModel.Load(model).Update([], new UpdateOptions { MarksPath = _folder["marks.csv"] });
        Assert.NotEmpty(updated.Stored.Marks!);
    }

    [Fact]
    public async Task A_camera_with_no_incident_has_a_page_but_never_in_place_of_a_users_own()
    {
        FfmpegTool.Run("-i {0} -t 1 {1}", Repository.File("data/airport/test/normal.mp4"), _folder["calm.mp4"]);

        await Replay(_folder["calm.mp4"]);
        await chromium.Visit(
            _folder["out/report.html"],
            async page => Assert.StartsWith("0 incidents", await page.TextContentAsync("#totals")));

        _folder.Write("out/report.html", "mine");
        await Replay(_folder["calm.mp4"]);
        Assert.Equal("mine", File.ReadAllText(_folder["out/report.html"]));
        Assert.Contains("is not shapewatch's", Assert.Single(_warnings));
    }

    private async Task<string> Replay(string clip)
    {
        var camera = new CameraSettings("gate", null, null) { Model = Rig.Model(_folder) };
        await new Watch(new WatchSettings(_folder["out"], [camera]), _ => { }, _warnings.Add) { Replay = clip }
            .Run(TestContext.Current.CancellationToken);
        return camera.Model;
    }
}
