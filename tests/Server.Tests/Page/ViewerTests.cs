using ChangeDetection.Pipeline.Tests.Report;
using Microsoft.Playwright;
using static ChangeDetection.Pipeline.Tests.Report.PageSteps;

namespace ChangeDetection.Server.Tests.Page;

/// <summary>The player and the plot, which the report and the served page share.</summary>
public sealed class ViewerTests(Airport airport, Chromium chromium) : IDisposable
{
    private readonly ScratchFolder _folder = new(Chromium.VisibleFolder);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task A_click_where_incidents_overlap_keeps_the_chosen_one_and_keys_go_where_meant(bool isServed) =>
        Visit(isServed, 1366, 768, async page =>
        {
            await page.Locator(".event", new() { HasText = Airport.Rule }).First.ClickAsync();
            await page.UntilItSays("#now-facts", Airport.Rule);
            var title = (await page.TextContentAsync("#now-facts"))!.Split(" · ")[0];
            var bars = await page.Locator(".bar").AllAsync();
            var (learned, ruled) = ((await bars[0].BoundingBoxAsync())!, (await bars[1].BoundingBoxAsync())!);
            Assert.True(ruled.X < learned.X + learned.Width - 10 && ruled.Y >= learned.Y + learned.Height);

            await page.Until($"!{Video}.paused");
            await page.Keyboard.PressAsync(" ");
            var plot = (await page.Locator(".u-over").First.BoundingBoxAsync())!;
            await page.ClickTimeline((ruled.X + 8 - plot.X) / plot.Width);
            Assert.StartsWith(title, await page.TextContentAsync("#now-facts"));
            await page.UntilItSays("#highlight text", title);

            await page.ClickAsync("#zoom-in");
            await page.ClickAsync("#zoom-all");
            await page.Locator(".bar").First.ClickAsync();
            await page.UntilItSays("#now-reason", "usual distance");
            await page.ClickAsync("#zoom-in");
            await page.Keyboard.PressAsync(" ");
            Assert.True(await page.EvaluateAsync<bool>($"{Video}.paused"));

            await page.FocusAsync(isServed ? "[name=kind]" : "#reason-filter");
            await page.Keyboard.PressAsync("a");
            Assert.Equal(0, await page.Locator("dialog[open], .tags .abnormal").CountAsync());
            foreach (var words in (string[])["how far from normal", "how surprising this frame is", "tracked"])
            {
                Assert.True(await page.Locator("#viewer").GetByText(words).First.IsVisibleAsync());
            }
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task A_phone_shows_the_video_and_the_plot_together_either_way_up_with_no_label_cut(bool isServed) =>
        Visit(isServed, 360, 640, async page =>
        {
            await page.EvaluateAsync("""
                () => {
                  const fillText = CanvasRenderingContext2D.prototype.fillText;
                  window.labels = [];
                  CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
                    const half = this.measureText(text).width / 2;
                    labels.push(...(/\d:\d/.test(text) ? [x >= half && x + half <= this.canvas.width] : []));
                    fillText.call(this, text, x, y);
                  };
                }
                """);
            foreach (var (width, height) in new[] { (360, 640), (740, 340) })
            {
                await page.SetViewportSizeAsync(width, height);
                await (isServed && width > 360 ? Task.CompletedTask : page.Locator(".event").Last.ClickAsync());
                foreach (var part in (string[])["video", ".u-over", "#mark-normal"])
                {
                    await page.Until($"""
                        (box => box.height > 0 && box.top >= -1 && box.bottom <= innerHeight + 1
                            && box.right <= innerWidth)(
                          document.querySelector('{part}').getBoundingClientRect())
                        """);
                }
            }

            await page.Until("labels.length > 0");
            Assert.DoesNotContain(false, await page.EvaluateAsync<bool[]>("labels"));
        });

    private async Task Visit(bool isServed, int width, int height, Func<IPage, Task> act)
    {
        await using var site = isServed ? await Site.Of(airport.CopyTo(_folder.Root)) : null;
        await chromium.Visit(site?["/"] ?? Path.Combine(airport.Results, "report.html"), act, width, height);
    }
}
