using System.CommandLine;
using ChangeDetection.Detection;
using ChangeDetection.Pipeline.Series;

namespace ChangeDetection.Cli;

internal static class SeriesCommand
{
    public static Command Create()
    {
        var data = new Argument<string>("DATA.csv") { Description = "A header, then one row for each step." };
        var model = new Option<string>("--model", "-m") { Description = "The normal model, as JSON.", Required = true };
        var output = new Option<string>("--output", "-o") { Description = "The CSV file to write.", Required = true };
        var filter = new Option<SeriesFilter?>("--filter")
        {
            Description = "The filter for a linear-gaussian model [default: kalman].",
            HelpName = "kalman|particle",
        };
        var method = new Option<PageMethod?>("--method")
        {
            Description = "The test for a superimposed-hmm model [default: expansion].",
            HelpName = "expansion|tracking|iid",
        };
        var column = new Option<string[]>("--column")
        {
            Description = "A column to read; repeat it in the model's order [default: those that hold the values].",
        };
        var rate = new Option<double?>("--false-alarm-rate")
        {
            Description = "False alarms for each normal step [default: 0.001; 0.00001 for superimposed-hmm].",
        };
        var particles = new Option<int?>("--particles") { Description = "The number of particles [default: 1000]." };
        var window = new Option<int?>("--window") { Description = "How many steps back gestat looks [default: 100]." };
        var seed = new Option<long>("--seed") { Description = "Seeds the random numbers." };

        var command = new Command(
            "series",
            "Find slow and sudden changes in a table of measurements.\n"
                + "Example: shapewatch series readings.csv -m model.json -o changes.csv")
        {
            data, model, output, filter, method, column, rate, particles, window, seed,
        };
        filter.AcceptOnlyFromAmong("kalman", "particle");
        method.AcceptOnlyFromAmong("expansion", "tracking", "iid");
        rate.Within(1e-12, 0.5);
        particles.Within(1, 1_000_000);
        window.Within(1, 10_000);
        command.Validators.Add(result =>
        {
            if (result.GetResult(particles) is not null && result.GetResult(filter)?.Tokens is [{ Value: "kalman" }])
            {
                result.AddError("--particles needs --filter particle.");
            }
        });
        command.SetAction(parsed => Print(SeriesAnalysis.Run(
            new SeriesRequest(parsed.GetValue(data)!, parsed.GetValue(model)!, parsed.GetValue(output)!)
            {
                Filter = parsed.GetValue(filter),
                Method = parsed.GetValue(method),
                Columns = parsed.GetValue(column) ?? [],
                FalseAlarmRate = parsed.GetValue(rate),
                Particles = parsed.GetValue(particles),
                Window = parsed.GetValue(window),
                Seed = parsed.GetValue(seed),
            })));
        return command;
    }

    private static void Print(SeriesSummary summary)
    {
        Console.WriteLine(summary.FirstAlarm is { } first
            ? $"{summary.Steps} steps, {summary.Alarms} with an alarm, the first at step {first}."
            : $"{summary.Steps} steps, none with an alarm.");
        if (summary.Gaps > 0)
        {
            Console.WriteLine($"{summary.Gaps} with a missing value.");
        }

        Console.WriteLine($"Thresholds: {summary.Thresholds}.");
    }
}
