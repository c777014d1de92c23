using System.Globalization;
using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Review.Evaluation;
using ChangeDetection.Review.Report;
using ChangeDetection.Scenarios.Rendering;
using static ChangeDetection.Pipeline.Tests.Report.PageSteps;

namespace ChangeDetection.Pipeline.Tests.Report;

public sealed class ReportPageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private const string OddName = "<img src=x onerror=alert(1)> #1 50% 'ü' &amp; {{content}}";

    private readonly ScratchFolder _scratch = new(Chromium.VisibleFolder);

    private static CameraModel Model => FilmedScene.OneWay.Model;

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task After_its_folder_is_moved_a_click_on_an_event_plays_it(bool overlay)
    {
        var options = new DetectionOptions { Overlay = overlay }.ForReport();
        var batch = Batch.Detect(Model.Stored, [FilmTwoRunners(OddName)], _scratch["out"], options, Cancel);
        Report(batch, options);
        Directory.Move(_scratch["out"], _scratch["moved"]);
        var ranked = batch.Clips[0].Events.Index().OrderByDescending(found => found.Item.PeakScore).ToArray();
        var (index, second) = ranked[1];

        await chromium.Visit(_scratch["moved/report.html"], async page =>
        {
            Assert.Equal(
                ranked.Select(found => found.Item.Reason), await page.Locator(".reason").AllTextContentsAsync());
            Assert.Equal($"{OddName}.mp4", await page.TextContentAsync("#title"));
            await page.Until("document.querySelector('.thumbnail img').naturalWidth === 320");
            await page.Until($"{Video}.readyState >= 2 && !{Video}.seeking");
            await page.EvaluateAsync($"{Video}.addEventListener('seeked', e => window.sought = e.target.currentTime)");

            await page.Locator(".event").Nth(1).ClickAsync();
            await page.Until($"{Video}.currentTime > window.sought + 0.3");
            await page.Keyboard.PressAsync(" ");
            var offset = overlay ? 0 : second.Start - 3;
            Assert.InRange(offset + await page.EvaluateAsync<double>("sought"), second.Start - 1.01, second.Start);
            Assert.Equal(Walkers.View.Width, await page.EvaluateAsync<int>($"{Video}.videoWidth"));
            Assert.EndsWith(
                overlay ? "overlay.mp4" : $"event-000{index + 1}.mp4", await page.GetAttributeAsync("video", "src"));

            await page.ClickTimeline((second.Start + 2) / 29.9);
            Assert.Equal(second.Start + 2, offset + await page.EvaluateAsync<double>($"{Video}.currentTime"), 0.1);
            await page.EvaluateAsync($"{Video}.currentTime = 2");
            await page.Until($"document.querySelector('#clock').textContent === '0:{offset + 2:00.0}'");

            await page.Keyboard.PressAsync("p");
            Assert.Equal("true", await page.Locator(".event").First.GetAttributeAsync("aria-current"));
            await page.Keyboard.PressAsync("n");
            Assert.Equal(second.Reason, await page.TextContentAsync("#now-reason"));
        });
    }

    [Fact]
    public async Task The_sliders_count_is_that_of_a_new_run_with_the_sensitivity_that_it_shows()
    {
        var video = FilmTwoRunners("lane");
        var options = new DetectionOptions { Sensitivity = 1.3 };
        var batch = Batch.Detect(Model.Stored, [video], _scratch["out"], options, Cancel);
        var counts = new HashSet<int>();

        var report = Report(batch, options);
        await chromium.Visit(report, async page =>
        {
            Assert.Equal("--sensitivity 1.3", await page.TextContentAsync("#sensitivity"));
            foreach (var step in (string[])["0", "14", (await page.GetAttributeAsync("#threshold", "max"))!])
            {
                await page.FillAsync("#threshold", step);
                var shown = (await page.TextContentAsync("#sensitivity"))!.Split(' ')[1];
                var again = options with { Sensitivity = double.Parse(shown, CultureInfo.InvariantCulture) };
                var scores = Path.Combine(Model.Detect(video, _scratch["again"], again, Cancel).Folder, "scores.csv");
                var alarms = ResultsFolder.ReadScores(scores, "").Events.Count;
                Assert.Equal(Spoken.Count(alarms, "alarm"), await page.TextContentAsync("#remaining strong"));
                counts.Add(alarms);
            }

            Assert.Equal(batch.Incidents.Count, await page.Locator(".event.dropped").CountAsync());
        });
        Assert.True(counts.Count > 1);
    }

    [Fact]
    public async Task Eight_hours_of_tracks_with_a_thousand_events_can_be_filtered_and_zoomed()
    {
        const string Markup = "</script><b>bold</b>";
        var report = Report(
            Invent("day", 7, 900, EventKind.TooFast, "3.1 times the usual speed"),
            Invent("night", 1, 100, EventKind.Path, Markup));

        await chromium.Visit(report, async page =>
        {
            Assert.Equal("1,000 alarms", await page.TextContentAsync("#remaining strong"));
            await page.SelectOptionAsync("#reason-filter", "path");
            Assert.Equal(100, await page.Locator("#events li:not([hidden])").CountAsync());
            Assert.Equal(Markup, await page.TextContentAsync("#now-reason"));
            Assert.True(await page.IsVisibleAsync("#routes .route-end"));
            await page.SelectOptionAsync("#clip-filter", "day");
            Assert.True(await page.IsVisibleAsync("#no-events"));

            await page.ClickAsync("#zoom-all");
            await page.ClickTimeline(0.5);
            Assert.Matches("^(29|30):", await page.TextContentAsync("#clock"));
            await page.ClickAsync("#zoom-in");
            await page.ClickTimeline(0.25);
            Assert.Matches("^(24|25):", await page.TextContentAsync("#clock"));
        });
    }

    [Fact]
    public async Task A_recording_in_many_files_is_one_timeline_with_the_time_of_day()
    {
        var whole = FilmedScene.OneWay.FilmWith(_scratch["whole.mp4"], 12, Tracks.Runner(start: 3));
        Segments.Cut(whole, 4, second => _scratch[$"in/2024-03-09/14/gate/30.{second:00}.mp4"]);
        var options = new DetectionOptions { Overlay = true, TimeZone = "Europe/Berlin" }.ForReport();
        var batch = Batch.Detect(Model.Stored, [_scratch["in"]], _scratch["out"], options, Cancel);

        await chromium.Visit(Report(batch, options), async page =>
        {
            Assert.Equal(1, await page.Locator("#timeline-clip option").CountAsync());
            Assert.StartsWith("2024-03-09 15:30:03", await page.Locator(".when").TextContentAsync());
            Assert.Contains("Europe/Berlin", await page.TextContentAsync("#clock-source"));

            await page.ClickTimeline(7.5 / 11.9);
            Assert.Matches(@"^15:30:07\.[456]$", await page.TextContentAsync("#clock"));
            Assert.EndsWith("30.04/overlay.mp4", await page.GetAttributeAsync("video", "src"));
            await page.EvaluateAsync($"{Video}.play()");
            await page.Until($"{Video}.src.endsWith('30.08/overlay.mp4')");
        });
    }

    [Fact]
    public async Task A_quiet_run_says_so_and_names_what_failed_within_a_phones_width()
    {
        var report = Report(Invent(new string('w', 120), 0.01, 0, EventKind.Path, ""));

        await chromium.Visit(report, width: 360, act: async page =>
        {
            Assert.True(await page.IsVisibleAsync("#no-events"));
            Assert.Equal("lost.mp4: the file is empty.", await page.TextContentAsync("#note-list .error"));
            Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        });
    }

    private string FilmTwoRunners(string name)
    {
        static Actor Runner(int id, double start, double seconds) => Actor.Through(
            id,
            Figure.Walker,
            (start, Pose.Standing(-15, Walkers.Lane, Walkers.Height)),
            (start + seconds, Pose.Standing(Walkers.View.Width + 15, Walkers.Lane, Walkers.Height)));
        return FilmedScene.OneWay.FilmWith(_scratch[$"{name}.mp4"], 30, Runner(901, 5, 3), Runner(902, 20, 3.6));
    }

    private string Report(Batch batch, DetectionOptions options) => ReportFile.Write(
        Model.Stored,
        batch.Recordings,
        new ReportRun(_scratch["out"], options.Sensitivity, options.Media) { Zone = Zones.Find(options.TimeZone) },
        Cancel);

    private string Report(params ClipResult[] clips) => ReportFile.Write(
        Model.Stored,
        [.. clips.Select(RecordingResult.Of)],
        new ReportRun(_scratch.Root, 1, new DetectionOptions().Media) { Errors = ["lost.mp4: the file is empty."] },
        Cancel);

    /// <summary>The results of a table at 10 frames a second, with evenly spaced events that last a second.</summary>
    private ClipResult Invent(string name, double hours, int events, EventKind kind, string reason)
    {
        using var scores = new ScoresFile(Directory.CreateDirectory(_scratch[name]).FullName);
        using var file = new EventsFile(_scratch[name], (1, 1));
        var (collector, random, frames) = (new EventCollector(), new Random(1), (int)(hours * 36_000));
        for (var frame = 0; frame < frames; frame++)
        {
            var isAlarm = events > 0 && frame % (frames / events) < 10;
            var seen = new SeenObject(1, 0, 0, new Box(frame % 200, 70, 10, 30));
            var score = (isAlarm ? 1.5 : 0) + (0.7 * random.NextDouble());
            var cause = new Cause(new Explanation(kind, reason, [seen], frame / 10.0), Detector.Ell, score);
            var number = isAlarm ? 1 + (frame / (frames / events)) : 0;
            var result = new FrameResult(
                new Snapshot(frame, frame / 10.0, []), [score, 0.1, 0.2, 0], isAlarm ? cause.Why : null)
            {
                Events = isAlarm ? [new EventFrame(number, number, cause, [cause])] : [],
            };
            scores.Add(result);
            file.Add(result, collector.Add(result));
        }

        var clip = new ClipResult
        {
            Source = $"{name}.csv",
            Folder = _scratch[name],
            Frames = frames,
            Events = collector.Events,
        };
        scores.Finish();
        file.Finish(clip, $"{name}.csv", inPixels: false);
        return clip;
    }
}
