using System.CommandLine;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Scanning;

namespace ChangeDetection.Cli;

internal static class ScanCommand
{
    public static Command Create()
    {
        var (common, learning) = (new CommonOptions(), new LearningFlags());
        var output = CommonOptions.Required("--output", "-o", "DIR", "Where the report, results and models go.");
        var overlay = new Option<bool>("--overlay") { Description = "Also write overlay.mp4, with the alarms drawn." };
        var explain = CommonOptions.Explain();
        var sensitivity = CommonOptions.Positive(
            "--sensitivity", "S", "Multiplies every score: above 1 gives more alarms, below 1 fewer (default 1).");
        var json = new Option<bool>("--json") { Description = "Print the results as JSON." };
        var force = new Option<bool>("--force") { Description = "Redo what an earlier scan learned and scored." };
        var rules = RuleFlags.Rules();
        var command = common.AddTo(learning.AddTo(new Command(
            "scan",
            "Finds the most unusual activity in footage, with no model.\n"
                + "Example: shapewatch scan recordings/ -o results")
        {
            output, overlay, explain, sensitivity, rules, json, force,
        }));
        command.SetAction(parsed =>
        {
            var folder = parsed.GetRequiredValue(output);
            var options = common.Apply(new DetectionOptions(), parsed) with
            {
                Overlay = parsed.GetValue(overlay),
                Explain = parsed.GetValue(explain),
                Sensitivity = parsed.GetValue(sensitivity) ?? 1,
                RulesPath = parsed.GetValue(rules),
            };
            options = options.ForReport();
            var found = Work.Run("Scanning", (progress, cancel) =>
                new Scan(folder, common.Apply(learning.Read(parsed), parsed), options with { Progress = progress })
                {
                    Force = parsed.GetValue(force),
                    Tell = Terminal.Note,
                }.Run(parsed.GetRequiredValue(common.Inputs), cancel));
            var about = options.Report(folder) with { Errors = found.Batch.Errors, Moments = found.Moments };
            var page = found.Cameras.Count > 0
                ? Work.Run(
                    "Reporting", (_, cancel) => FolderSummary.WriteReport(found.Batch, found.Cameras, about, cancel))
                : null;
            return DetectOutput.Print(
                found.Batch, folder, page, Zones.Find(options.TimeZone), parsed.GetValue(json), found);
        });
        return command;
    }
}
