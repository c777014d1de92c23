using Microsoft.Playwright;

namespace ChangeDetection.Pipeline.Tests.Report;

/// <summary>The headless browser that the report's tests share: CHROMIUM, or else the one on the PATH.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    /// <summary>
    /// Where to put what the browser is to open. Ubuntu's Chromium is a snap, which has a temporary folder of its own
    /// and sees only the home folder, less what is hidden there.
    /// </summary>
    public static string VisibleFolder => File.Exists("/snap/bin/chromium")
        ? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile)
        : Repository.File("artifacts");

    public async ValueTask InitializeAsync()
    {
        var path = Environment.GetEnvironmentVariable("CHROMIUM") ?? Environment.GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = path ?? throw new FileNotFoundException("Run scripts/setup --tests, or set CHROMIUM."),
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                "--disable-component-update", "--disable-sync",
            ],
        });
    }

    /// <summary>Opens a page, acts on it, and fails on any error in the console or request to anywhere else.</summary>
    /// <param name="address">A file's path, or a URL on loopback.</param>
    /// <param name="act">What to do there.</param>
    /// <param name="width">A narrow window has a touch screen.</param>
    /// <param name="height">In pixels.</param>
    /// <param name="refusals">How many requests the server may answer with a status from 400 to 499.</param>
    public async Task Visit(string address, Func<IPage, Task> act, int width = 1366, int height = 768, int refusals = 0)
    {
        var url = new Uri(address);
        var own = url.IsFile ? "file:" : url.GetLeftPart(UriPartial.Authority);
        await using var context = await _browser!.NewContextAsync(new()
        {
            Offline = url.IsFile,
            HasTouch = width < 500,
            ViewportSize = new() { Width = width, Height = height },
        });
        var page = await context.NewPageAsync();
        var faults = new List<string>();
        page.SetDefaultTimeout(120_000);
        page.PageError += (_, error) => faults.Add(error);
        page.Console += (_, message) =>
            faults.AddRange(message.Type == "error" && !IsAllowed(message) ? [message.Text] : []);
        page.Request += (_, request) => faults.AddRange(
            request.Url.StartsWith(own, StringComparison.Ordinal) || request.Url.Split(':')[0] is "data" or "blob"
                ? []
                : [request.Url]);
        await page.GotoAsync(url.AbsoluteUri);
        Assert.Empty(faults);
        await act(page);
        Assert.Empty(faults);

        bool IsAllowed(IConsoleMessage error) =>
            error.Text.Contains("responded with a status of 4", StringComparison.Ordinal) && refusals-- > 0;
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }
}
