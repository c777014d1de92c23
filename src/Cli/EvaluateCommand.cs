using System.CommandLine;
using ChangeDetection.Review.Evaluation;

namespace ChangeDetection.Cli;

internal static class EvaluateCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The folder that 'detect -o' wrote." };
        var labels = new Option<string>("--labels")
        {
            Description = "A table of clip,first_frame,last_frame with a row for each abnormal stretch. "
                + "Frames count from 0, both ends are included, and a clip with no row is all normal.",
            HelpName = "LABELS.csv",
            Required = true,
        };
        var boxes = new Option<string>("--boxes")
        {
            Description = $"A table of clip,frame,x,y,width,height of the abnormal objects. {BoxAccuracy.Rule}",
            HelpName = "BOXES.csv",
        };
        var json = new Option<bool>("--json") { Description = "Print the figures as JSON." };
        var command = new Command(
            "evaluate",
            "Measures detect's results against labels.\nExample: shapewatch evaluate results --labels labels.csv")
        {
            folder, labels, boxes, json,
        };
        command.SetAction(parsed =>
        {
            var report = AccuracyReport.OfFolder(
                parsed.GetRequiredValue(folder), parsed.GetRequiredValue(labels), parsed.GetValue(boxes));
            foreach (var warning in report.Warnings)
            {
                Console.Error.WriteLine($"warning: {warning}");
            }

            Console.WriteLine(parsed.GetValue(json) ? AccuracyText.ToJson(report) : AccuracyText.ToTables(report));
            return ExitStatus.Done;
        });
        return command;
    }
}
