using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Messages;
using ChangeDetection.Server.Access;
using ChangeDetection.Server.Library;

namespace ChangeDetection.Server.Tests;

/// <summary>A server on loopback, with a client. It fails its test if it warned of anything.</summary>
internal sealed class Site : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _warnings = [];

    private Site()
    {
    }

    public WebServer Server { get; private set; } = null!;

    public HttpClient Client { get; } = new(new HttpClientHandler { AllowAutoRedirect = false, UseProxy = false });

    public string this[string path] => Server.Origin + path;

    public static async Task<Site> Of(string folder, string? password = null, string? model = null)
    {
        var site = new Site();
        var listener = new Listener(IPAddress.Loopback, 0) { Password = password };
        site.Server = await WebServer.Start(folder, listener, new CameraDefaults(model), site._warnings.Enqueue);
        site.Client.BaseAddress = new Uri(site.Server.Origin);
        return site;
    }

    /// <summary>Saves the record of an incident as a watch does, so many minutes after the one before.</summary>
    public static void AddWatched(string folder, long number, string camera = "gate", double score = 2) => new Message
    {
        Type = "end",
        Camera = camera,
        Incident = number,
        Time = new DateTime(2024, 3, 9, 12, 0, 0, DateTimeKind.Utc).AddMinutes(number),
        Duration = 2,
        Kind = "stopped",
        Reason = $"number {number}",
        Score = score,
    }.Write(Path.Combine(folder, IncidentStore.FolderOf(number), IncidentStore.Record));

    public Task<JsonNode> Get(string path, int status = 200) => Send("GET", path, null, status);

    public async Task<JsonNode> Send(string method, string path, object? body, int status = 200)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path);
        request.Content = body is null ? null : JsonContent.Create(body);
        using var answer = await Client.SendAsync(request);
        var text = await answer.Content.ReadAsStringAsync();
        Assert.True(status == (int)answer.StatusCode, $"{answer.StatusCode}: {text}");
        return JsonNode.Parse(text)!;
    }

    public async Task<long[]> Numbers(string query) =>
        [.. (await Get($"/api/incidents?{query}"))["incidents"]!.AsArray().Select(each => (long)each!["incident"]!)];

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await Server.DisposeAsync();
        Assert.Empty(_warnings);
    }
}
