using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ChangeDetection.Cluster.Tests;

namespace ChangeDetection.Server.Tests.Page;

/// <summary>
/// Debian's Firefox, driven over WebDriver BiDi. Playwright needs its own build of Firefox, or commands that Debian's
/// does not have yet.
/// </summary>
internal sealed class Firefox : IDisposable
{
    private const string Program = "/usr/bin/firefox-esr";

    private readonly ClientWebSocket _socket = new();
    private readonly ScratchFolder _profile;
    private readonly Child _browser;
    private string? _context;
    private int _sent;

    /// <summary>Skips the test if it is not installed.</summary>
    public Firefox()
    {
        Assert.SkipUnless(File.Exists(Program), "Needs Debian's firefox-esr.");
        _profile = new ScratchFolder();
        _profile.Write("user.js", """user_pref("network.dns.disabled", true);""");
        _browser = new Child(
            Program,
            ["--headless", "--no-remote", "--profile", _profile.Root, "--remote-debugging-port", "0"],
            ("HOME", _profile.Root));
    }

    public async Task Open(string url)
    {
        _browser.UntilItSays("BiDi listening");
        _socket.Options.Proxy = null;
        await _socket.ConnectAsync(new Uri($"{Regex.Match(_browser.Output, @"ws://\S+").Value}/session"), default);
        await Send("session.new", new { capabilities = new { } });
        _context = (string?)(await Send("browsingContext.create", new { type = "tab" }))["context"];
        await Send("browsingContext.navigate", new { context = _context, url, wait = "complete" });
    }

    public async Task Until(string condition)
    {
        var target = new { context = _context };
        var question = new { expression = $"Boolean({condition})", target, awaitPromise = false };
        for (var tries = 0; (bool?)(await Send("script.evaluate", question))["result"]?["value"] != true; tries++)
        {
            Assert.True(tries < 1000, $"Never true: {condition}");
            await Task.Delay(60);
        }
    }

    public Task Press(string key)
    {
        var actions = ((string[])["keyDown", "keyUp"]).Select(type => new { type, value = key });
        var keyboard = new { type = "key", id = "keyboard", actions };
        return Send("input.performActions", new { context = _context, actions = new[] { keyboard } });
    }

    public async Task Close()
    {
        await Send("browser.close", new { });
        _browser.EndsWith(0);
    }

    public void Dispose()
    {
        _socket.Dispose();
        _browser.Dispose();
        _profile.Dispose();
    }

    // Nothing is subscribed to, so each message that comes is the answer to the last that was sent.
    private async Task<JsonNode> Send(string method, object @params)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var command = JsonSerializer.SerializeToUtf8Bytes(new { id = ++_sent, method, @params });
        await _socket.SendAsync(command, WebSocketMessageType.Text, endOfMessage: true, patience.Token);
        await using var message = WebSocketStream.CreateReadableMessageStream(_socket);
        var answer = (await JsonNode.ParseAsync(message, cancellationToken: patience.Token))!;
        return answer["result"] ?? throw new IOException($"{method}: {answer["message"]}");
    }
}
