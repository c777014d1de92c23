using System.CommandLine;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Pipeline;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Cli;

internal static class InfoCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("MODEL") { Description = "The model that 'train' wrote." };
        var json = new Option<bool>("--json") { Description = "Print it as JSON." };
        var picture = PictureOption();
        var rules = RuleFlags.Rules("Draw the zones and lines of this file on the picture.");
        var command = new Command(
            "info", "Says what a model learned, and why.\nExample: shapewatch info gate.model --picture normal.png")
        {
            path, json, picture, rules,
        };
        command.Validators.Add(result =>
        {
            if (result.GetResult(rules) is not null && result.GetResult(picture) is null)
            {
                result.AddError("--rules needs --picture.");
            }
        });
        command.SetAction(parsed =>
        {
            var model = CameraModel.Load(parsed.GetRequiredValue(path));
            if (parsed.GetValue(picture) is { } output)
            {
                OutputGuard.RefuseToOverwrite(output, parsed.GetRequiredValue(path));
                NormalPicture.Save(
                    model.Stored, output, parsed.GetValue(rules) is { } file ? RulesFile.Read(file) : null);
            }

            if (parsed.GetValue(json))
            {
                Terminal.Json(ModelSummary.Of(model.Stored));
                return ExitStatus.Done;
            }

            Console.WriteLine(model);
            foreach (var warning in WarningSummary.Of(model.Warnings))
            {
                Console.WriteLine($"{"Note",-12}{Terminal.Printable(warning)}");
            }

            return ExitStatus.Done;
        });
        return command;
    }

    private static Option<string> PictureOption()
    {
        var option = new Option<string>("--picture")
        {
            Description = "Also save a picture of what is normal: where things move, which way and how fast.",
            HelpName = "FILE.png",
        };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var name]
                && !NormalPicture.Extensions.Contains(Path.GetExtension(name.Value), StringComparer.OrdinalIgnoreCase))
            {
                result.AddError("--picture needs a file name that ends in .png or .jpg.");
            }
        });
        return option;
    }
}
