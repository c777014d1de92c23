using System.CommandLine;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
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
        var output = new Option<string>("--output", "-o")
        {
            Description = "The model file to write. It may be MODEL. Required, except with --dry-run.",
            HelpName = "NEW",
        };
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Say what would change, and which earlier incidents the marks would silence. Write nothing.",
        };
        var results = new Option<string>("--results")
        {
            Description =
                "The earlier results to look through for those. By default, any that hold the marks or MODEL.",
            HelpName = "DIR",
        };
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
            model, output, marks, fade, dryRun, results,
        });
        command.Validators.Add(result =>
        {
            if (result.GetResult(common.Inputs) is not { Tokens.Count: > 0 } && result.GetResult(marks) is null)
            {
                result.AddError("Give footage to add, or --marks, or both.");
            }

            if (result.GetResult(output) is not { Tokens: [{ Value.Length: > 0 }] } && !result.GetValue(dryRun))
            {
                result.AddError("Option '--output' is required.");
            }
        });
        command.SetAction(parsed => Run(
            parsed.GetRequiredValue(model),
            InputFinder.Find(parsed.GetValue(common.Inputs) ?? []),
            parsed.GetValue(dryRun) ? null : parsed.GetValue(output),
            common.Apply(new UpdateOptions(), parsed) with
            {
                Fade = parsed.GetValue(fade) ?? 0,
                MarksPath = parsed.GetValue(marks),
                ResultsFolder = ResultsFolder(parsed.GetValue(results), parsed.GetValue(marks), parsed.GetValue(model)),
            }));
        return command;
    }

    // A scan keeps its models in a folder within its results.
    private static string? ResultsFolder(string? named, string? marks, string? model) =>
        named is not null
            ? Directory.Exists(named)
                ? named
                : throw new DirectoryNotFoundException($"{named}: no such folder of results.")
            : new[] { $"{marks}/..", $"{model}/../.." }.Select(Path.GetFullPath)
                .FirstOrDefault(folder => File.Exists(Path.Combine(folder, IncidentList.Name)));

    private static int Run(string path, IReadOnlyList<Input> inputs, string? output, UpdateOptions options)
    {
        // Before the model is read, so that the second of two updates adds to what the first wrote.
        using var held = output is null
            ? null
            : UpdateLock.Take(output, () => Terminal.Note($"Waiting for another update of {output}."));
        var model = ModelFile.Read(path);
        var marked = options.MarksPath is null ? [] : MarksFile.Read(options.MarksPath).Select(mark => mark.Source);
        if (output is not null)
        {
            OutputGuard.RefuseToOverwrite(
                output, [.. inputs.Select(input => input.Path), .. marked, options.MarksPath]);

            // Better to learn now than after an hour that the model cannot be written.
            new PendingFile(output).Dispose();
        }

        var update = Work.Run(
            "Updating",
            (progress, cancel) => Updater.Update(model, inputs, options with { Progress = progress }, cancel));
        if (output is not null)
        {
            ModelFile.Write(output, update.Model);
        }

        update.Errors.ToList().ForEach(Terminal.Error);
        Terminal.Warn(update.Warnings);
        foreach (var (label, text) in update.Changes().Append(("Model", output ?? "not written: this was a dry run")))
        {
            Console.WriteLine($"{label,-12}{Terminal.Printable(text)}");
        }

        return update.Errors.Count == 0 ? ExitStatus.Done : ExitStatus.Stopped;
    }
}
