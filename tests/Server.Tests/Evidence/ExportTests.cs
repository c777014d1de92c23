using System.Security.Cryptography;
using System.Text.Json.Nodes;
using ChangeDetection.Cluster.Tests;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Server.Evidence;
using ChangeDetection.Server.Library;

namespace ChangeDetection.Server.Tests.Evidence;

public sealed class ExportTests(Airport airport) : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_original_has_the_sources_own_packets_and_the_manifest_their_digests()
    {
        using var export = Child.Shapewatch(["export", airport.Results, "1", "-o", _folder.Root]);
        export.EndsWith(0);

        var folder = _folder["gate-incident-1"];
        foreach (var stream in "va")
        {
            var packets = Packets(Path.Combine(folder, "original.mp4"), stream);
            Assert.True(packets.Count >= 45, $"Only {packets.Count} packets.");
            Assert.Contains(string.Concat(packets), string.Concat(Packets(airport.FirstVideo, stream)));
        }

        var manifest = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "manifest.json")))!;
        Assert.Equal(DigestOf(airport.FirstVideo), (string?)manifest["sources"]![0]!["sha256"]);
        Assert.Equal(
            ((string[])["labelled.mp4", "original.mp4"]).Select(name => DigestOf(Path.Combine(folder, name))),
            manifest["files"]!.AsArray().Select(file => (string?)file!["sha256"]));
        Assert.True(int.Parse(FfmpegTool.Probe(Path.Combine(folder, "labelled.mp4"), "stream=height")[0], null) > 180);
    }

    [Theory]
    [InlineData("mp4")]
    [InlineData("ts")]
    public async Task A_kept_incident_has_one_original_from_files_that_the_recorder_has_deleted(string type)
    {
        FfmpegTool.Run(
            "-f lavfi -i testsrc=s=64x48:r=10:d=6 -f lavfi -i sine=d=6 -c:v libx264 -pix_fmt yuv420p -g 10 -c:a aac "
                + "-f segment -segment_time 3 -reset_timestamps 1 {0}",
            _folder[$"%d.{type}"]);
        string[] files = [_folder[$"0.{type}"], _folder[$"1.{type}"]];
        Site.AddWatched(_folder["out"], 1);
        FfmpegTool.Run("-i {0} -t 1 {1}", files[0], _folder["out/incidents/000001/clip.mp4"]);
        new IncidentDetails([], [new(files[0], 1.5, 2.9), new(files[1], 0, 2.9)]).Save(_folder["out/incidents/000001"]);
        await using var site = await Site.Of(_folder["out"]);

        await site.Send("PATCH", "/api/incidents/1", new { kept = true });
        var shown = files.SelectMany(Pictures).Skip(15).ToList();
        Array.ForEach(files, File.Delete);
        var evidence = EvidenceFolder.Write(site.Server.Folder.Library.Find("1"), _folder["evidence"], default);

        Assert.True(Retention.IsKept(_folder["out/incidents/000001"]));
        Assert.Equal(shown, Pictures(Path.Combine(evidence.Folder, "original.mkv")).TakeLast(shown.Count));
        Assert.NotEmpty(Packets(Path.Combine(evidence.Folder, "original.mkv"), 'a'));
    }

    [Fact]
    public void A_streams_clip_is_never_called_an_original_and_an_earlier_export_is_not_replaced()
    {
        Site.AddWatched(_folder["out"], 1);
        FfmpegTool.Run(
            "-f lavfi -i testsrc=s=64x48:d=1 -pix_fmt yuv420p {0}", _folder["out/incidents/000001/clip.mp4"]);
        var mine = _folder.Write("evidence/gate-incident-1/manifest.json", "mine");

        var evidence =
            EvidenceFolder.Write(new IncidentLibrary(_folder["out"], new()).Find("1"), _folder["evidence"], default);

        Assert.StartsWith("There is no original", Assert.Single(evidence.Notes));
        Assert.Empty(Directory.GetFiles(evidence.Folder, "original*"));
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    private static string DigestOf(string path) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)));

    private List<string> Packets(string path, char stream) => Digests(path, $"-map 0:{stream} -c copy");

    private List<string> Pictures(string path) => Digests(path, "-map 0:v -vsync passthrough");

    private List<string> Digests(string path, string options)
    {
        FfmpegTool.Run($"-i {{0}} {options} -f framemd5 {{1}}", path, _folder["digests"]);
        return [.. File.ReadLines(_folder["digests"]).Where(line => line[0] != '#').Select(line => line.Split(',')[5])];
    }
}
