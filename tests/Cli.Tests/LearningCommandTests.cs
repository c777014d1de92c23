using System.Text.Json;

namespace ChangeDetection.Cli.Tests;

public sealed class LearningCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_dry_run_says_what_a_mark_would_silence_and_writes_nothing()
    {
        var shell = new Shell(_folder.Root);
        shell.Run("cp $AIRPORT/truth/sudden.csv a.csv && cp a.csv b.csv && echo >>b.csv && "
            + "shapewatch train $AIRPORT/truth/normal.csv -o m && shapewatch detect a.csv b.csv -m m -o out");
        _folder.Write("out/marks.csv", "source,start,end,mark\na.csv,0,100,normal\n");
        var before = File.ReadAllBytes(_folder["m"]);

        var dry = shell.Run("shapewatch update m --marks out/marks.csv -o m --dry-run");

        Assert.Matches(@"Silences +\S*a\.csv at [\s\S]*b\.csv at [\s\S]*dry run", dry.Output);
        Assert.Equal(before, File.ReadAllBytes(_folder["m"]));
        var real = shell.Run("shapewatch update m --marks out/marks.csv -o m && shapewatch info m");
        Assert.Matches(@"Silences[\s\S]*b\.csv at [\s\S]*Marks .*a\.csv", real.Output);
    }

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
