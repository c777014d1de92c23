using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Scanning;
using ChangeDetection.Pipeline.Tests.Hours;
using ChangeDetection.Review.Report;
using ChangeDetection.Scenarios.Rendering;

namespace ChangeDetection.Pipeline.Tests.Report;

public sealed class MarksPageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private readonly ScratchFolder _scratch = new(Chromium.VisibleFolder);

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Marks_survive_a_reload_and_are_saved_as_update_reads_them()
    {
        var night = Yard.First.AddDays(15);
        var table = Yard.Write(_scratch["a, \"b\" ü.csv"], [night.AddHours(1), night.AddHours(4)]);
        var options = new DetectionOptions { TimeZone = Yard.Zone };
        var batch = Batch.Detect(Yard.Model.Stored, [table], _scratch["out"], options, Cancel);
        var run = options.Report(_scratch["out"]) with { ModelPath = "/models/Jo's yard" };

        await chromium.Visit(ReportFile.Write(Yard.Model.Stored, batch.Recordings, run, Cancel), async page =>
        {
            Assert.True(await page.IsDisabledAsync("#save-marks"));
            await page.Keyboard.PressAsync("a");
            await page.Keyboard.PressAsync("o");
            await page.Keyboard.PressAsync("n");
            await page.ClickAsync("#mark-normal");
            await page.ClickAsync("#mark-normal");
            Assert.Equal("1 normal, 0 abnormal", await page.TextContentAsync("#marks-count"));
            await page.ClickAsync("#mark-abnormal");
            await page.ReloadAsync();

            Assert.Equal(["normal", "abnormal"], await page.Locator(".tags .mark").AllTextContentsAsync());
            Assert.Equal("true", await page.GetAttributeAsync("#mark-normal", "aria-pressed"));
            Assert.Equal(
                @"shapewatch update '/models/Jo'\''s yard' --marks marks.csv -o '/models/Jo'\''s yard' "
                    + "--time-zone Europe/Berlin",
                await page.TextContentAsync("#marks-commands"));
            var download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("#save-marks"));
            await download.SaveAsAsync(_scratch[download.SuggestedFilename]);

            Assert.Equal(7 * 24, await page.Locator("#hours td").CountAsync());
            Assert.Equal("quiet", await page.GetAttributeAsync("#hours td[title^='Tue 03:00']", "class"));
            Assert.Equal("", await page.GetAttributeAsync("#hours td[title^='Tue 07:00']", "class"));
        });

        var marks = MarksFile.Read(_scratch["marks.csv"]);
        Assert.Equal([(table, true), (table, false)], marks.Select(mark => (mark.Source, mark.IsNormal)));
        var updated = Yard.Model.Update([], new UpdateOptions { MarksPath = _scratch["marks.csv"] });
        var left = Assert.Single(updated.Detect(table, _scratch["again"]).Events);
        Assert.InRange(left.Start, marks[1].Start, marks[1].End);
    }

    [Fact]
    public async Task A_scan_of_two_cameras_is_one_report_whose_quiet_moments_can_be_played()
    {
        Directory.CreateDirectory(_scratch["in/lane"]);
        FilmedScene.Film(_scratch["in/lane/a.mp4"], Walkers.OneWay(20, 1), 20);
        Directory.CreateDirectory(_scratch["in/apron"]);
        var airport = Repository.File("data/airport/test/normal.mp4");
        FfmpegTool.Run("-i {0} -t 8 -vf scale=240:-2 {1}", airport, _scratch["in/apron/a.mp4"]);
        var options = new DetectionOptions { Sensitivity = 0.1 }.ForReport();
        var found = new Scan(_scratch["out"], new(), options).Run([_scratch["in"]], Cancel);
        var report =
            ReportFile.Write(found.Cameras, options.Report(_scratch["out"]) with { Moments = found.Moments }, Cancel);

        Assert.Equal(2, Directory.GetFiles(_scratch["out/models"], "*.model").Length);
        await chromium.Visit(report, async page =>
        {
            Assert.Equal(found.Moments.Count, await page.Locator(".event.under img").CountAsync());
            foreach (var camera in found.Cameras)
            {
                await page.SelectOptionAsync("#camera-filter", camera.Name);
                Assert.Equal(camera.Name, await page.TextContentAsync("#camera-name"));
                Assert.StartsWith("Under the threshold", await page.TextContentAsync("#now-facts"));
                Assert.Equal(1, await page.Locator(".bar.moment[aria-pressed=true]").CountAsync());

                // The player starts a second before the moment, and its object's place is shown already.
                await page.Until("document.querySelector('#highlight rect').getBoundingClientRect().width > 0");
                await page.EvaluateAsync("document.querySelector('video').play()");
                await page.Keyboard.PressAsync("o");
            }

            Assert.Equal(2, await page.Locator("#marks-commands code").CountAsync());
        });
    }
}
