using System.CommandLine;
using ChangeDetection.Formats.Files;
using ChangeDetection.Scenarios;
using ChangeDetection.Scenarios.Reporting;

namespace ChangeDetection.Cli;

internal static class ScenarioCommand
{
    private const string Everything = "all";

    public static Command Create()
    {
        var name = new Argument<string>("NAME")
        {
            Description = string.Concat(Catalogue.All.Select(scenario => $"{scenario.Name}: {scenario.Summary}.\n"))
                + $"{Everything}: Each of these.",
            HelpName = "NAME",
        };
        name.AcceptOnlyFromAmong([.. Catalogue.All.Select(scenario => scenario.Name), Everything]);
        var output = new Option<string>("--output", "-o")
        {
            Description = "The folder in which each scenario gets a folder of tables and figures.",
            DefaultValueFactory = _ => "shapewatch-scenarios",
        };
        var runs = new Option<int?>("--runs")
        {
            Description = "Monte Carlo runs of each case [default: the scenario's own].",
        };
        var seed = new Option<long>("--seed") { Description = "Seeds the random numbers." };
        runs.Within(2, 100_000);

        var command = new Command(
            "scenario",
            "Run the papers' experiments and judge their claims.\nExample: shapewatch scenario cubic -o results")
        {
            name, output, runs, seed,
        };
        command.SetAction(parsed =>
        {
            var chosen = parsed.GetValue(name);
            foreach (var scenario in Catalogue.All.Where(scenario => chosen == Everything || chosen == scenario.Name))
            {
                var count = parsed.GetValue(runs) ?? scenario.DefaultRuns;
                var settings = new ScenarioSettings(count, parsed.GetValue(seed));
                Run(scenario, settings, Path.Combine(parsed.GetValue(output)!, scenario.Name));
            }

            if (!Figure.HasFont)
            {
                Console.Error.WriteLine("warning: figures have no text without a font. Install fonts-dejavu-core.");
            }
        });
        return command;
    }

    private static void Run(Scenario scenario, ScenarioSettings settings, string folder)
    {
        // A folder that cannot be written is better found before the work than after it.
        new PendingFile(Path.Combine(folder, "report.md")).Dispose();
        Console.Error.WriteLine($"Running {scenario.Name} into {folder}");
        var report = scenario.Run(settings);
        foreach (var (file, content) in report.Files(scenario.Name, settings))
        {
            PendingFile.Write(Path.Combine(folder, file), stream => stream.Write(content));
        }

        Console.WriteLine(report.ToMarkdown(scenario.Name, settings));
    }
}
