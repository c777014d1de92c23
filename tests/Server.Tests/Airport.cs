using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Review.Report;
using ChangeDetection.Server.Tests;

[assembly: AssemblyFixture(typeof(Airport))]
[assembly: AssemblyFixture(typeof(ChangeDetection.Pipeline.Tests.Report.Chromium))]

namespace ChangeDetection.Server.Tests;

/// <summary>
/// Results that the tests share. On two days, a passenger runs off the walkway after 8 s and sets off the model's
/// alarm, and a moment later a rule's. The footage has sound.
/// </summary>
public sealed class Airport : IDisposable
{
    public const string Rule = "<b>on the apron</b>";

    private readonly ScratchFolder _folder = new(Pipeline.Tests.Report.Chromium.VisibleFolder);
    private readonly Lazy<string> _results;

    public Airport() => _results = new(Detect);

    public string Results => _results.Value;

    public string FirstVideo => Path.Combine(Results, "../in/gate_2024-03-09_14-30-00.mp4");

    /// <summary>Copies the results, with their model and their rules, for a test that changes them.</summary>
    public string CopyTo(string folder)
    {
        foreach (var file in Directory.GetFiles(Results, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(folder, Path.GetRelativePath(Results, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        return folder;
    }

    public void Dispose() => _folder.Dispose();

    private string Detect()
    {
        Directory.CreateDirectory(_folder["in"]);
        var sudden = Repository.File("data/airport/test/sudden.mp4");
        FfmpegTool.Run("-i {0} -t 11.5 -s 320x180 -preset ultrafast -crf 12 -g 20 {1}", sudden, _folder["mute.mp4"]);
        foreach (var (name, pitch) in new[] { ("2024-03-09_14-30-00", 440), ("2024-03-10_07-00-00", 880) })
        {
            FfmpegTool.Run(
                $"-i {{0}} -f lavfi -i sine={pitch}:r=8000:d=11.5 -c:v copy {{1}}",
                _folder["mute.mp4"],
                _folder[$"in/gate_{name}.mp4"]);
        }

        var path = _folder.Write("out/models/gate.model", File.ReadAllText(Kept.Unpack("video.model", _folder, 2)));
        _folder.Write("out/gate.rules.yaml", $"""
            # Nobody walks here.
            zones:
              apron: [[0.3, 0.76], [0.7, 0.76], [0.7, 1], [0.3, 1]]
            rules:
              - name: "{Rule}"
                in: apron
            """);
        var (model, options) = (ModelFile.Read(path), new DetectionOptions { TimeZone = "Europe/Berlin" }.ForReport());
        var run = new BatchRun(model, [_folder["in"]], _folder["out"], options) { Camera = "gate", ModelPath = path };
        var batch = Batch.Detect(run, default);
        Assert.Equal([null, Rule, null, Rule], batch.Incidents.Select(incident => incident.Rule));
        ReportFile.Write(model, batch.Recordings, options.Report(_folder["out"]), default);
        return _folder["out"];
    }
}
