using System.Text.Json;

namespace ChangeDetection.Cli.Tests;

public sealed class LearningCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_scan_keeps_a_model_that_update_adds_to_in_place()
    {
        var shell = new Shell(_folder.Root);
        var scan = shell.Run("cp $AIRPORT/truth/normal.csv gate.csv && shapewatch scan gate.csv -o out --json");
        Assert.Equal(0, scan.Status);
        var printed = JsonElement.Parse(scan.Output);
        Assert.Equal("out/models/gate.model", printed.GetProperty("models")[0].GetString());
        Assert.InRange(printed.GetProperty("moments")[0].GetProperty("peakScore").GetDouble(), 0, 1);
        Assert.True(File.Exists(_folder["out/report.html"]) && File.Exists(_folder["out/incidents.csv"]));

        const string Update = "shapewatch update out/models/gate.model";
        var update = shell.Run($"{Update} gate.csv $AIRPORT/truth/slow.csv --fade 0.5 -o out/models/gate.model");
        Assert.Equal(0, update.Status);
        Assert.Matches(@"Added +1 clip[\s\S]*Skipped +1 clip[\s\S]*Faded .*50%[\s\S]*Thresholds", update.Output);

        Assert.Equal(2, shell.Run($"{Update} -o new.model").Status);
        Assert.Contains("is an input", shell.Run($"{Update} gate.csv -o gate.csv").Errors);
        Assert.Contains("trained on tables", shell.Run($"{Update} $AIRPORT/test/slow.mp4 -o new.model").Errors);
        Assert.False(File.Exists(_folder["new.model"]));
    }
}
