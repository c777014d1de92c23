using Microsoft.Playwright;

namespace ChangeDetection.Pipeline.Tests.Report;

/// <summary>What tests do on the report and on the served page alike.</summary>
internal static class PageSteps
{
    public const string Video = "document.querySelector('video')";

    // Playwright's own wait needs eval, which the pages' security policy forbids.
    public static async Task Until(this IPage page, string condition)
    {
        for (var tries = 0; !await page.EvaluateAsync<bool>($"Boolean({condition})"); tries++)
        {
            Assert.True(tries < 1000, $"Never true: {condition}");
            await Task.Delay(60, TestContext.Current.CancellationToken);
        }
    }

    public static Task UntilItSays(this IPage page, string selector, string text) =>
        page.Locator(selector, new() { HasTextString = text }).First.WaitForAsync();

    public static Task ClickTimeline(this IPage page, double share) => page.ClickAt(".u-over", share, 0.5);

    /// <summary>The place is given in shares of the element's width and height.</summary>
    public static async Task ClickAt(this IPage page, string selector, double across, double down)
    {
        var area = page.Locator(selector).First;
        var box = (await area.BoundingBoxAsync())!;
        await area.ClickAsync(
            new() { Position = new() { X = (float)(across * box.Width), Y = (float)(down * box.Height) } });
    }
}
