using System.CommandLine;
using System.CommandLine.Parsing;
using ChangeDetection.Formats.Files;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Cli;

internal static class TrainCommand
{
    public static Command Create()
    {
        var defaults = new TrainingOptions();
        var common = new CommonOptions();
        var output = CommonOptions.Required("--output", "-o", "MODEL", "The model file to write.");
        var activity = new Option<string>("--activity")
        {
            Description =
                "A formation is a group that keeps a shape; a scene is objects that come and go independently.",
            DefaultValueFactory = _ => "auto",
        }.AcceptOnlyFromAmong("auto", "formation", "scene");
        var rate = CommonOptions.Positive(
            "--false-alarms-per-hour",
            "R",
            $"How often normal footage may raise an alarm (default {defaults.FalseAlarmsPerHour}).");
        var ignore = new Option<Box[]>("--ignore")
        {
            Description = "A region to leave out, in pixels. May be given more than once.",
            HelpName = "X,Y,W,H",
            CustomParser = ParseRegions,
        };
        var mask = new Option<string>("--mask")
        {
            Description = "A picture of the view that is black where it is to be left out.",
            HelpName = "IMAGE",
        };
        var command = common.AddTo(new Command(
            "train",
            "Learns what is normal from a fixed camera's footage.\nExample: shapewatch train monday/ -o gate.model")
        {
            output, activity, rate, ignore, mask,
        });
        command.SetAction(parsed =>
        {
            var options = common.Apply(defaults, parsed) with
            {
                Activity = Enum.Parse<ActivityKind>(parsed.GetRequiredValue(activity), ignoreCase: true),
                FalseAlarmsPerHour = parsed.GetValue(rate) ?? defaults.FalseAlarmsPerHour,
                Ignore = parsed.GetValue(ignore) ?? [],
                MaskPath = parsed.GetValue(mask),
            };
            return Run(parsed.GetRequiredValue(common.Inputs), parsed.GetRequiredValue(output), options);
        });
        return command;
    }

    private static int Run(string[] inputs, string output, TrainingOptions options)
    {
        OutputGuard.RefuseToOverwrite(
            output, [.. InputFinder.Find(inputs).Select(input => input.Path), options.MaskPath]);

        // Better to learn now than after an hour that the model cannot be written.
        new PendingFile(output).Dispose();
        var model = Work.Run(
            "Training", (progress, cancel) => CameraModel.Train(inputs, options with { Progress = progress }, cancel));
        model.Save(output);
        model.Errors.ToList().ForEach(Terminal.Error);
        Terminal.Warn(model.Stored.Training.Warnings);
        Console.WriteLine(model);
        if (options.Camera is not null)
        {
            Console.WriteLine($"{"Camera",-12}{Terminal.Printable(options.Camera)}");
        }

        Console.WriteLine($"{"Model",-12}{output}");
        return model.Errors.Count == 0 ? ExitStatus.Done : ExitStatus.Stopped;
    }

    private static Box[] ParseRegions(ArgumentResult result) => [.. result.Tokens.Select(token =>
    {
        var numbers = token.Value.Split(',').Select(part => double.TryParse(part, out var value) ? value : double.NaN);
        if (numbers.ToArray() is [var x, var y, > 0 and var width, > 0 and var height]
            && double.IsFinite(x + y + width + height))
        {
            return new Box(x, y, width, height);
        }

        result.AddError($"--ignore needs X,Y,W,H with a width and height above 0, not '{token.Value}'.");
        return default;
    })];
}
