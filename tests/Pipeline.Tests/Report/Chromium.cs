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

    /// <summary>Opens a file, acts on it, and fails on any error in the console or use of a network.</summary>
    public async Task Visit(string path, Func<IPage, Task> act, int width = 1366)
    {
        await using var context = await _browser!.NewContextAsync(
            new() { Offline = true, ViewportSize = new() { Width = width, Height = 768 } });
        var page = await context.NewPageAsync();
        var faults = new List<string>();
        page.SetDefaultTimeout(120_000);
        page.PageError += (_, error) => faults.Add(error);
        page.Console += (_, message) => faults.AddRange(message.Type == "error" ? [message.Text] : []);
        page.Request += (_, request) =>
            faults.AddRange(request.Url.Split(':')[0] is "file" or "data" ? [] : [request.Url]);
        await page.GotoAsync(new Uri(path).AbsoluteUri);
        Assert.Empty(faults);
        await act(page);
        Assert.Empty(faults);
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }
}
