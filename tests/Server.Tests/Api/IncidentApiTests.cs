using System.Net;
using System.Text.Json.Nodes;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Server.Tests.Api;

public sealed class IncidentApiTests(Airport airport) : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Incidents_have_the_fields_of_their_table_and_are_filtered_by_their_cameras_clock()
    {
        await using var site = await Site.Of(airport.Results);

        var list = await site.Get("/api/incidents");
        var first = list["incidents"]!.AsArray()[^1]!.AsObject();
        var columns = File.ReadLines(Path.Combine(airport.Results, "incidents.csv")).First().Split(',');
        Assert.Equal(1, (int)list["formatVersion"]!);
        Assert.Empty(columns.Concat(["camera", "clipUrl", "thumbnailUrl"]).Except(first.Select(field => field.Key)));
        Assert.StartsWith("2024-03-09T13:30:08", (string?)first["startTime"]);
        Assert.Equal("2024-03-09T14:30:08", (string?)first["localTime"]);

        Assert.Equal("4 3 2 1", string.Join(' ', await site.Numbers("")));
        Assert.Equal("3 1 4 2", string.Join(' ', await site.Numbers("order=strongest")));
        Assert.Equal("2 1", string.Join(' ', await site.Numbers("day=2024-03-09&hour=14")));
        Assert.Equal("4 2", string.Join(' ', await site.Numbers($"rule={Uri.EscapeDataString(Airport.Rule)}")));
        Assert.Empty(await site.Numbers("camera=other"));
        Assert.Equal(2, (int)(await site.Get("/api/overview?day=2024-03-10"))["hours"]![7]!["unreviewed"]!);

        using var part =
            new HttpRequestMessage(HttpMethod.Get, (string)first["clipUrl"]!) { Headers = { Range = new(4, 7) } };
        using var answer = await site.Client.SendAsync(part);
        Assert.Equal(
            (HttpStatusCode.PartialContent, "ftyp"), (answer.StatusCode, await answer.Content.ReadAsStringAsync()));
    }

    [Theory]
    [InlineData("newest")]
    [InlineData("strongest")]
    public async Task Pages_give_each_incident_once_though_others_come_and_go(string order)
    {
        Enumerable.Range(1, 7).ToList().ForEach(i => Site.AddWatched(_folder.Root, i, score: 1 + (i / 2)));
        await using var site = await Site.Of(_folder.Root);
        var (seen, page) = (new List<int>(), await site.Get($"/api/incidents?limit=3&order={order}"));
        Site.AddWatched(_folder.Root, 8, score: 9);
        await site.Get("/api/incidents/8");
        Directory.Delete(_folder["incidents/000005"], recursive: true);

        for (; ; page = await site.Get((string)page["next"]!))
        {
            seen.AddRange(page["incidents"]!.AsArray().Select(each => (int)each!["incident"]!));
            if (page["next"] is null)
            {
                break;
            }
        }

        Assert.Equal([7, 6, 5, 4, 3, 2, 1], seen);
    }

    [Fact]
    public async Task Reviewing_all_leaves_those_that_the_user_was_not_shown()
    {
        Site.AddWatched(_folder.Root, 1);
        Site.AddWatched(_folder.Root, 2, "yard");
        await using var site = await Site.Of(_folder.Root);
        var version = (long)(await site.Get("/api/incidents"))["version"]!;
        Site.AddWatched(_folder.Root, 3);
        await site.Get("/api/incidents/3");

        await site.Send("POST", "/api/incidents/reviewed?camera=gate", new { version });

        Assert.Equal("3 2", string.Join(' ', await site.Numbers("reviewed=false")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Results_of_earlier_releases_are_served_with_a_clip_made_from_their_footage(int format)
    {
        foreach (var file in Directory.GetFiles(Kept.Path("results", format), "*", SearchOption.AllDirectories))
        {
            File.Copy(file, _folder.Write(Path.GetRelativePath(Kept.Path("", format), file), ""), overwrite: true);
        }

        await using (var lost = await Site.Of(_folder["results"]))
        {
            var shown = (await lost.Get("/api/incidents/1/timeline"))["incidents"]![0]!;
            Assert.Contains("no longer at", (string?)shown["note"]);
        }

        var source = new JsonObject { ["formatVersion"] = 1, ["path"] = Kept.Path("sudden.mp4") };
        _folder.Write("results/sudden/.source", source.ToJsonString());
        _folder.Write(
            "results/report.html",
            $"{ReportFile.Signature}\n<script id=\"content\" type=\"application/json\">"
                + """{"cameras":[{"name":"apron"}],"recordings":[{"incidents":[{"file":"sudden"}]}]}</script>""");
        await using var site = await Site.Of(_folder["results"]);
        var incident = Assert.Single((await site.Get("/api/incidents"))["incidents"]!.AsArray())!;

        Assert.Equal("apron", (string?)incident["camera"]);
        File.WriteAllBytes(_folder["clip.mp4"], await site.Client.GetByteArrayAsync((string)incident["clipUrl"]!));
        var frames = int.Parse(FfmpegTool.Probe(_folder["clip.mp4"], "stream=nb_frames")[0], null);
        Assert.Equal(10 * ((double)incident["duration"]! + 6), frames, 1.5);
        Assert.Equal([0xFF, 0xD8], (await site.Client.GetByteArrayAsync((string)incident["thumbnailUrl"]!))[..2]);
    }

    [Fact]
    public async Task Rules_that_were_changed_elsewhere_are_not_overwritten_and_wrong_ones_are_not_saved()
    {
        await using var site = await Site.Of(airport.CopyTo(_folder.Root));
        var stored = await site.Get("/api/cameras/gate/rules");
        var (rules, revision) = (stored["rules"]!, (string?)stored["revision"]);

        rules["rules"]![0]!["in"] = "lawn";
        var refusal = await site.Send("PUT", "/api/cameras/gate/rules", new { rules, revision }, 400);
        Assert.StartsWith("unknown zone 'lawn'", (string?)refusal["detail"]);

        (rules["rules"]![0]!["in"], rules["rules"]![0]!["name"]) = ("apron", "Ünï: \"#1\" 🚶");
        await site.Send("PUT", "/api/cameras/gate/rules", new { rules, revision });
        rules["rules"]![0]!["name"] = "from a second tab";
        await site.Send("PUT", "/api/cameras/gate/rules", new { rules, revision }, 409);

        Assert.Equal("Ünï: \"#1\" 🚶", RulesFile.Read(_folder["gate.rules.yaml"]).Rules[0].Name);
        Assert.StartsWith("# Nobody walks here.", File.ReadAllText(_folder["gate.rules.yaml"]));
    }

    [Theory]
    [InlineData("GET", "/api/incidents?limit=0", null, 400)]
    [InlineData("GET", "/api/incidents?day=yesterday", null, 400)]
    [InlineData("GET", "/api/incidents?after=x", null, 400)]
    [InlineData("GET", "/api/incidents/99", null, 404)]
    [InlineData("GET", "/api/cameras/yard/rules", null, 404)]
    [InlineData("PUT", "/api/incidents/1/mark", """{"mark":"odd"}""", 400)]
    [InlineData("PUT", "/api/incidents/1/mark", "{}", 400)]
    [InlineData("POST", "/api/tracks/search", """{"area":[[0,0],[640,360]]}""", 400)]
    public async Task A_wrong_request_is_told_why(string method, string path, string? body, int status)
    {
        Site.AddWatched(_folder.Root, 1);
        await using var site = await Site.Of(_folder.Root);

        Assert.NotEmpty(
            (string)(await site.Send(method, path, body is null ? null : JsonNode.Parse(body), status))["detail"]!);
    }

    [Fact]
    public async Task The_description_has_the_fields_that_an_incident_has()
    {
        await using var site = await Site.Of(airport.Results);

        var description = await site.Get("/api/openapi.json");

        Assert.StartsWith("3.", (string?)description["openapi"]);
        Assert.Equal(
            (await site.Get("/api/incidents/1"))["incident"]!.AsObject().Select(field => field.Key),
            description["components"]!["schemas"]!["ListedIncident"]!["properties"]!.AsObject()
                .Select(field => field.Key));
        Assert.Contains(
            "camera", description["paths"]!["/api/incidents"]!["get"]!["parameters"]!.AsArray()
                .Select(each => (string?)each!["name"]));
        Assert.All(
            description["paths"]!.AsObject().SelectMany(path => path.Value!.AsObject()),
            operation => Assert.NotNull(operation.Value!["summary"]));
    }
}
