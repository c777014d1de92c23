using System.CommandLine;
using ChangeDetection.Formats.Files;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Cli;

internal static class TrainCommand
{
    public static Command Create()
    {
        var (common, learning) = (new CommonOptions(), new LearningFlags());
        var output = CommonOptions.Required("--output", "-o", "MODEL", "The model file to write.");
        var command = common.AddTo(learning.AddTo(new Command(
            "train",
            "Learns what is normal from a fixed camera's footage.\nExample: shapewatch train monday/ -o gate.model")
        {
            output,
        }));
        command.SetAction(parsed => Run(
            parsed.GetRequiredValue(common.Inputs),
            parsed.GetRequiredValue(output),
            common.Apply(learning.Read(parsed), parsed)));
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
}
