using System.CommandLine;
using ChangeDetection.Cluster;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Cli;

internal static class DetectCommand
{
    public static Command Create()
    {
        var common = new CommonOptions();
        var model = CommonOptions.Required("--model", "-m", "MODEL", "The model that 'train' wrote.");
        var output = CommonOptions.Required("--output", "-o", "DIR", "Where each input's folder of results goes.");
        var overlay = new Option<bool>("--overlay") { Description = "Also write overlay.mp4, with the alarms drawn." };
        var report = new Option<bool>("--report") { Description = "Also write report.html, a page for review." };
        var clips = new Option<bool>("--clips") { Description = "Also write a video of each incident, in clips/." };
        var explain = CommonOptions.Explain();
        var sensitivity = CommonOptions.Positive(
            "--sensitivity", "S", "Multiplies every score: above 1 gives more alarms, below 1 fewer (default 1).");
        var json = new Option<bool>("--json") { Description = "Print the results as JSON." };
        var force = new Option<bool>("--force") { Description = "Redo the clips that an earlier run completed." };
        var (rules, ignore, mask) = (RuleFlags.Rules(), RuleFlags.Ignore(), RuleFlags.Mask());
        var command = common.AddTo(new Command(
            "detect",
            "Finds abnormal activity.\nExample: shapewatch detect tuesday/ -m gate.model -o results --report")
        {
            model, output, overlay, explain, report, clips, sensitivity, rules, ignore, mask, json, force,
        });
        var server = new ServerFlags(command, "Hand the clips to the workers of this NATS server.", isRequired: false);
        command.SetAction(parsed =>
        {
            var options = common.Apply(new DetectionOptions(), parsed) with
            {
                Overlay = parsed.GetValue(overlay),
                Explain = parsed.GetValue(explain),
                Clips = parsed.GetValue(clips),
                Sensitivity = parsed.GetValue(sensitivity) ?? 1,
                RulesPath = parsed.GetValue(rules),
                Ignore = parsed.GetValue(ignore) ?? [],
                MaskPath = parsed.GetValue(mask),
            };
            options = parsed.GetValue(report) ? options.ForReport() : options;
            var (inputs, folder) = (parsed.GetRequiredValue(common.Inputs), parsed.GetRequiredValue(output));
            var queue = server.Read(parsed);
            if (queue is null)
            {
                Batch.Anticipate(inputs[0]);
            }

            var modelPath = parsed.GetRequiredValue(model);
            var stored = CameraModel.Load(modelPath).Stored;
            var batch = Work.Run("Detecting", (progress, cancel) =>
            {
                var run = new BatchRun(stored, inputs, folder, options with { Progress = progress })
                {
                    Force = parsed.GetValue(force),
                    Tell = Terminal.Note,
                    Camera = CameraNames.ForFile(options.Camera ?? Path.GetFileNameWithoutExtension(modelPath), []),
                    ModelPath = modelPath,
                };
                return queue is not null
                    ? Submitter.Detect(run, queue, Terminal.Note, cancel).GetAwaiter().GetResult()
                    : Batch.Detect(run, cancel);
            });
            var zone = Zones.Find(options.TimeZone);
            var about = options.Report(folder) with { Errors = batch.Errors };
            var camera = new ReportCamera("", stored, modelPath, batch.Recordings);
            var page = parsed.GetValue(report) && batch.Clips.Count > 0
                ? Work.Run("Reporting", (_, cancel) => FolderSummary.WriteReport(batch, [camera], about, cancel))
                : null;
            return DetectOutput.Print(batch, folder, page, zone, parsed.GetValue(json));
        });
        return command;
    }
}
