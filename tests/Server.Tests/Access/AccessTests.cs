using System.Net;
using System.Net.Http.Json;
using ChangeDetection.Server.Access;
using ChangeDetection.Server.Library;

namespace ChangeDetection.Server.Tests.Access;

public sealed class AccessTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public AccessTests() => Site.AddWatched(Results, 1);

    private string Results => _folder["out"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Host", "elsewhere.example")]
    [InlineData("Host", "localhost.elsewhere.example")]
    [InlineData("Origin", "http://elsewhere.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    public async Task Another_site_can_neither_read_nor_act(string header, string value)
    {
        await using var site = await Site.Of(Results);
        site.Client.DefaultRequestHeaders.Add(header, value);

        await site.Get("/api/incidents", 403);
        await site.Send("PATCH", "/api/incidents/1", new { kept = true }, 403);

        site.Client.DefaultRequestHeaders.Remove(header);
        Assert.Empty(await site.Numbers("kept=true"));
    }

    [Fact]
    public async Task A_link_from_another_site_opens_the_page_but_no_frame_may_hold_it()
    {
        await using var site = await Site.Of(Results);
        site.Client.DefaultRequestHeaders.Add("Sec-Fetch-Site", "cross-site");
        site.Client.DefaultRequestHeaders.Add("Sec-Fetch-Dest", "document");

        using var page = await site.Client.GetAsync("/incidents/1");

        Assert.Equal(HttpStatusCode.OK, page.StatusCode);
        Assert.Contains("frame-ancestors 'none'", page.Headers.GetValues("Content-Security-Policy").Single());
        await site.Get("/api/incidents/1/evidence.zip", 403);
    }

    [Theory]
    [InlineData("/api/incidents/1/clip.mp4")]
    [InlineData("/api/incidents/1/overlays/0")]
    [InlineData("/api/incidents/..%2F..%2Fprivate.mp4/clip.mp4")]
    [InlineData("/api/cameras/..%2F..%2Fprivate/picture.jpg")]
    [InlineData("/incidents/000001/incident.json")]
    [InlineData("/api/incidents/1/evidence.zip")]
    public async Task Nothing_outside_the_folder_is_served_not_even_through_a_link(string path)
    {
        FfmpegTool.Run("-f lavfi -i testsrc=s=32x32:d=0.2 {0}", _folder["private.mp4"]);
        File.CreateSymbolicLink(_folder["out/incidents/000001/clip.mp4"], _folder["private.mp4"]);
        await using var site = await Site.Of(Results);

        using var answer = await site.Client.GetAsync(path);

        Assert.Equal(HttpStatusCode.NotFound, answer.StatusCode);
    }

    [Theory]
    [InlineData("0.0.0.0", null)]
    [InlineData("127.0.0.1", "https://cameras.example")]
    public async Task A_server_that_others_could_reach_does_not_start_without_a_password(string address, string? url)
    {
        var listener = new Listener(IPAddress.Parse(address), 0) { Url = url is null ? null : new Uri(url) };

        var error = await Assert.ThrowsAsync<IOException>(() =>
            WebServer.Start(Results, listener, new CameraDefaults(), _ => { }));

        Assert.Contains("SHAPEWATCH_SERVE_PASSWORD", error.Message);
    }

    [Fact]
    public async Task Signing_in_leads_back_to_the_link_and_lasts_until_signing_out()
    {
        await using var site = await Site.Of(Results, "sésame");
        await site.Get("/api/incidents/1/thumbnail.jpg", 401);

        using var form = new FormUrlEncodedContent([new("password", "sésame")]);
        using var answer = await site.Client.PostAsync("/incidents/1?camera=gate", form);

        Assert.Equal("/incidents/1?camera=gate", answer.Headers.Location?.OriginalString);
        Assert.Single(await site.Numbers(""));
        (await site.Client.PostAsJsonAsync("/api/sign-out", new { })).Dispose();
        await site.Get("/api/incidents", 401);
    }

    [Fact]
    public async Task After_five_wrong_passwords_even_the_right_one_must_wait()
    {
        await using var site = await Site.Of(Results, "right");
        async Task Try(string password, int status)
        {
            var login = Convert.ToBase64String(System.Text.Encoding.UTF8.GetBytes($"any:{password}"));
            site.Client.DefaultRequestHeaders.Authorization = new("Basic", login);
            await site.Get("/api/incidents", status);
        }

        for (var i = 0; i < 5; i++)
        {
            await Try("right", 200);
            await Try("wrong", 401);
        }

        await Task.Delay(300);
        await Try("wrong", 429);
        await Try("right", 429);
    }
}
