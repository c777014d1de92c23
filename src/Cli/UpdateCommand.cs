using System.CommandLine;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Updating;

namespace ChangeDetection.Cli;

internal static class UpdateCommand
{
    public static Command Create()
    {
        var common = new CommonOptions();
        common.Inputs.Arity = ArgumentArity.ZeroOrMore;
        var model = new Argument<string>("MODEL") { Description = "The model to add to." };
        var output = CommonOptions.Required("--output", "-o", "NEW", "The model file to write. It may be MODEL.");
        var marks = new Option<string>("--marks")
        {
            Description = "The marks that the report saved: what is like a normal one stops raising alarms.",
            HelpName = "MARKS.csv",
        };
        var fade = new Option<double?>("--fade")
        {
            Description = "The share of its weight that the earlier footage loses, as for a new season (default 0).",
            HelpName = "SHARE",
        }.Within(0, UpdateOptions.MostFade);
        var command = common.AddTo(new Command(
            "update",
            "Adds footage or marks to a model, without its earlier footage.\n"
                + "Example: shapewatch update gate.model wednesday/ --marks marks.csv -o gate.model")
        {
            model, output, marks, fade,
        });
        command.Validators.Add(result =>
        {
            if (result.GetResult(common.Inputs) is not { Tokens.Count: > 0 } && result.GetResult(marks) is null)
            {
                result.AddError("Give footage to add, or --marks, or both.");
            }
        });
        command.SetAction(parsed => Run(
            parsed.GetRequiredValue(model),
            InputFinder.Find(parsed.GetValue(common.Inputs) ?? []),
            parsed.GetRequiredValue(output),
            common.Apply(new UpdateOptions(), parsed) with
            {
                Fade = parsed.GetValue(fade) ?? 0,
                MarksPath = parsed.GetValue(marks),
            }));
        return command;
    }

    private static int Run(string path, IReadOnlyList<Input> inputs, string output, UpdateOptions options)
    {
        var model = ModelFile.Read(path);
        var marked = options.MarksPath is null ? [] : MarksFile.Read(options.MarksPath).Select(mark => mark.Source);
        OutputGuard.RefuseToOverwrite(output, [.. inputs.Select(input => input.Path), .. marked, options.MarksPath]);

        // Better to learn now than after an hour that the model cannot be written.
        new PendingFile(output).Dispose();
        var update = Work.Run(
            "Updating",
            (progress, cancel) => Updater.Update(model, inputs, options with { Progress = progress }, cancel));
        ModelFile.Write(output, update.Model);
        update.Errors.ToList().ForEach(Terminal.Error);
        Terminal.Warn(update.Warnings);
        foreach (var (label, text) in update.Changes().Append(("Model", output)))
        {
            Console.WriteLine($"{label,-12}{Terminal.Printable(text)}");
        }

        return update.Errors.Count == 0 ? ExitStatus.Done : ExitStatus.Stopped;
    }
}
