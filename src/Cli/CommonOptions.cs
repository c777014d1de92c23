using System.CommandLine;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Cli;

/// <summary>The inputs and options that train and detect share.</summary>
internal sealed class CommonOptions
{
    private readonly Option<int> _seed = new("--seed")
    {
        Description = "The same inputs and seed give the same output (default 0).",
        HelpName = "N",
    };

    private readonly ReadingFlags _reading = new();
    private readonly Option<int?> _jobs = Jobs();
    private readonly RecordingFlags _recordings = new();

    private readonly Option<IReadOnlyDictionary<string, string>?> _columns = new("--columns")
    {
        Description = "A table's own headings, such as id=player,x=east,y=north.",
        HelpName = "ROLE=HEADING,...",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            try
            {
                return TrackTableOptions.ParseColumns(result.Tokens[0].Value);
            }
            catch (FormatException error)
            {
                result.AddError($"--columns: {error.Message}");
                return null;
            }
        },
    };

    public CommonOptions()
    {
        Inputs.Validators.Add(result =>
        {
            // A list of inputs would otherwise swallow a misspelt option.
            var strays = result.Tokens.Where(token => token.Value is ['-', ..] && !Path.Exists(token.Value));
            foreach (var token in strays)
            {
                result.AddError($"Unrecognized option '{token.Value}'.");
            }
        });
    }

    public Argument<string[]> Inputs { get; } = new("INPUT")
    {
        Description = "A video, a folder of videos, a folder of numbered frames, or a table of frame,id,x,y.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Option<bool> Explain() => new("--explain")
    {
        Description = "Also write explain.mp4 and objects.csv: every object, believed or not, and its score.",
    };

    public static Option<int?> Jobs() => new Option<int?>("--jobs")
    {
        Description = "The most clips to work on at once (default: one for each core).",
        HelpName = "N",
    }.Within(1, 10_000);

    public static Option<string> Required(string name, string alias, string helpName, string description) =>
        new(name, alias) { HelpName = helpName, Description = description, Required = true };

    public static Option<double?> Positive(string name, string helpName, string description) =>
        new Option<double?>(name) { Description = description, HelpName = helpName }.Within(1e-6, 1e6);

    public Command AddTo(Command command)
    {
        command.Add(Inputs);
        _reading.AddTo(command);
        command.Add(_columns);
        _recordings.AddTo(command);
        command.Add(_seed);
        command.Add(_jobs);
        return command;
    }

    public T Apply<T>(T options, ParseResult parsed)
        where T : InputOptions => _recordings.Apply(_reading.Apply(options, parsed), parsed) with
        {
            Columns = parsed.GetValue(_columns) ?? options.Columns,
            Seed = parsed.GetValue(_seed),
            Jobs = parsed.GetValue(_jobs) ?? options.Jobs,
        };
}
