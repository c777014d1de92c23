using System.IO.Compression;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Pipeline.Tests.Report;
using Microsoft.Playwright;
using static ChangeDetection.Pipeline.Tests.Report.PageSteps;

namespace ChangeDetection.Server.Tests.Page;

/// <summary>What users come to the page for, at a desktop's size and a phone's.</summary>
public sealed class JobTests(Airport airport, Chromium chromium) : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private StoredModel Model => ModelFile.Read(_folder["models/gate.model"]);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1366)]
    [InlineData(390)]
    public async Task An_incident_is_found_by_its_day_played_taught_and_exported(int width)
    {
        await using var site = await Site.Of(airport.CopyTo(_folder.Root), "secret");

        await chromium.Visit(site["/?show=unreviewed"], width: width, refusals: 1, act: async page =>
        {
            await page.FillAsync("[name=password]", "secret");
            await page.Keyboard.PressAsync("Enter");
            await page.ClickAsync("#columns [title^='Saturday']:enabled");
            await page.UntilItSays("#total", "2 incidents");
            await page.SelectOptionAsync("[name=kind]", "formation");
            await page.UntilItSays("#total", "1 incident");
            await page.ClickAsync("#events .event");
            await page.Until($"{Video}.currentTime > 2.3");
            await page.WaitForSelectorAsync("#reviewed[aria-pressed=true]");

            await page.ReloadAsync();
            await page.UntilItSays("#now-facts", "Incident 1 · 2024-03-09 14:30:08");
            Assert.Equal("formation", await page.InputValueAsync("[name=kind]"));
            await MarkAndUndo(page, "It would also silence 1 other incident");

            var download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("#export"));
            using var zip = ZipFile.OpenRead((await download.PathAsync())!);
            Assert.Equal("gate-incident-1.zip", download.SuggestedFilename);
            Assert.NotNull(zip.GetEntry("gate-incident-1/original.mp4"));
            Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        });
    }

    [Theory]
    [InlineData(1366)]
    [InlineData(390)]
    public async Task A_line_is_drawn_made_a_rule_tried_and_saved_and_an_area_is_searched(int width)
    {
        await using var site = await Site.Of(airport.CopyTo(_folder.Root));

        await chromium.Visit(site["/setup"], width: width, act: async page =>
        {
            await page.UntilItSays(".trial", "would have raised 2 incidents");
            await Draw(page, "#add-line", (0.3, 0.74), (0.7, 0.74));
            await page.Keyboard.TypeAsync("kerb");
            await page.Locator("#places").GetByText("Make a rule").Last.ClickAsync();

            // The arrow of a line from left to right points down, which is the way that the passenger runs.
            await page.SelectOptionAsync(
                "#rules > li:last-child [name=direction]", new SelectOptionValue { Label = "Against the arrow" });
            await page.UntilItSays("#rules > li:last-child .trial", "0 incidents");
            await page.SelectOptionAsync(
                "#rules > li:last-child [name=direction]", new SelectOptionValue { Label = "With the arrow" });
            await page.UntilItSays("#rules > li:last-child .trial", "2 incidents");

            await page.ClickAsync("#add-mask");
            foreach (var key in "Space Shift+ArrowUp Space Shift+ArrowLeft Space Enter".Split(' '))
            {
                await page.Keyboard.PressAsync(key);
            }

            await page.ClickAsync("#setup-save");
            await page.UntilItSays("#toast", "Saved");

            await page.ClickAsync("nav >> text=Search");
            await page.WaitForSelectorAsync("#search-found .tile");
            await Draw(page, "#search-area", (0.3, 0.8), (0.7, 0.8), (0.7, 0.99), (0.3, 0.99), (0.3, 0.8));
            await page.Until("document.querySelector('#search-total').textContent === '2 tracks'");
            await page.ClickAsync("#search-found .tile");
            await page.Until("document.querySelector('#track video').currentTime > 0");
            await page.ClickAsync("#track-incidents a");
            await page.UntilItSays("#now-facts", "2024-03-10");
        });

        var rules = RulesFile.Read(_folder["gate.rules.yaml"]);
        Assert.Equal([Airport.Rule, "crossed kerb"], rules.Rules.Select(rule => rule.Name));
        Assert.Equal(("kerb", Side.Right), (rules.Rules[1].Condition.Crosses, rules.Rules[1].Condition.Direction));
        Assert.Equal(0.74, rules.Lines[0].From.Y, 0.01);
        Assert.Equal(3, rules.ZoneNamed(Assert.Single(rules.Ignore))!.Points.Count);
    }

    [Fact]
    public async Task A_long_list_is_walked_by_keys_and_names_stay_text()
    {
        const string Camera = "<img src=x onerror=alert(1)>";
        Enumerable.Range(1, 52).ToList().ForEach(number => Site.AddWatched(_folder.Root, number, Camera));
        await using var site = await Site.Of(_folder.Root);

        await chromium.Visit(site["/incidents/3"], refusals: int.MaxValue, act: async page =>
        {
            await page.UntilItSays("#now-camera", Camera);
            await page.WaitForSelectorAsync("#events [aria-current]");
            await page.EvaluateAsync("""
                () => {
                  window.labels = [];
                  CanvasRenderingContext2D.prototype.fillText = (text) => labels.push(text);
                }
                """);
            await page.Keyboard.PressAsync("n");
            await page.UntilItSays("#now-reason", "number 2");

            // Its plot is as long as the last one's, and must have its own clock.
            await page.Until("labels.some((text) => text.includes(':01:58'))");
            await page.Keyboard.PressAsync("s");
            await page.UntilItSays("#events [aria-current] .kept", "Kept");
            await page.Keyboard.PressAsync("3");
            await page.UntilItSays(".camera h2", Camera);
        });

        Assert.Equal(2, Assert.Single(await site.Numbers("kept=true")));
    }

    [Fact]
    public async Task Firefox_plays_a_clip_and_marks_it()
    {
        const string Enter = "\uE007";
        using var firefox = new Firefox();
        await using var site = await Site.Of(airport.CopyTo(_folder.Root));

        await firefox.Open(site["/incidents/1"]);
        await firefox.Until($"{Video}.currentTime > 2.3 && {Video}.videoWidth === 320");
        await firefox.Until("document.querySelector('#highlight rect').getBoundingClientRect().width > 0");
        await firefox.Press("o");
        await firefox.Until("document.querySelector('#teach-findings').textContent.includes('as normal')");
        await firefox.Press(Enter);
        await firefox.Until("document.querySelector('#mark-normal').ariaPressed === 'true'");
        await firefox.Close();

        Assert.NotNull(Model.Marks);
    }

    private static async Task Draw(IPage page, string button, params (double X, double Y)[] points)
    {
        await page.ClickAsync(button);
        foreach (var (x, y) in points)
        {
            await page.ClickAt(".sketch.drawing", x, y);
        }
    }

    private async Task MarkAndUndo(IPage page, string preview)
    {
        await page.ClickAsync("#mark-normal");
        await page.UntilItSays("#teach-findings", preview);
        Assert.Null(Model.Marks);
        await page.Keyboard.PressAsync("Enter");
        await page.WaitForSelectorAsync("#mark-normal[aria-pressed=true]");
        Assert.NotNull(Model.Marks);
        await page.ClickAsync("#toast-undo");
        await page.WaitForSelectorAsync("#mark-normal[aria-pressed=false]");
        Assert.Null(Model.Marks);
    }
}
