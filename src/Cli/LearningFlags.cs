using System.CommandLine;
using System.CommandLine.Parsing;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Cli;

/// <summary>The options that say what a new model is to learn.</summary>
internal sealed class LearningFlags
{
    private static readonly TrainingOptions Defaults = new();

    private readonly Option<string> _activity = new Option<string>("--activity")
    {
        Description = "A formation is a group that keeps a shape; a scene is objects that come and go independently.",
        DefaultValueFactory = _ => "auto",
    }.AcceptOnlyFromAmong("auto", "formation", "scene");

    private readonly Option<double?> _rate = CommonOptions.Positive(
        "--false-alarms-per-hour",
        "R",
        $"How often normal footage may raise an alarm (default {Defaults.FalseAlarmsPerHour}).");

    private readonly Option<Box[]> _ignore = new("--ignore")
    {
        Description = "A region to leave out, in pixels. May be given more than once.",
        HelpName = "X,Y,W,H",
        CustomParser = ParseRegions,
    };

    private readonly Option<string> _mask = new("--mask")
    {
        Description = "A picture of the view that is black where it is to be left out.",
        HelpName = "IMAGE",
    };

    public Command AddTo(Command command)
    {
        Array.ForEach<Option>([_activity, _rate, _ignore, _mask], command.Add);
        return command;
    }

    public TrainingOptions Read(ParseResult parsed) => new()
    {
        Activity = Enum.Parse<ActivityKind>(parsed.GetRequiredValue(_activity), ignoreCase: true),
        FalseAlarmsPerHour = parsed.GetValue(_rate) ?? Defaults.FalseAlarmsPerHour,
        Ignore = parsed.GetValue(_ignore) ?? [],
        MaskPath = parsed.GetValue(_mask),
    };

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
