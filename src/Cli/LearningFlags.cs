using System.CommandLine;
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

    private readonly Option<Box[]> _ignore = RuleFlags.Ignore();
    private readonly Option<string?> _mask = RuleFlags.Mask();

    private readonly Option<string> _detector = new("--detector")
    {
        Description =
            "An object detector that names what moves. yolox-nano is downloaded once; the model remembers it.",
        HelpName = "yolox-nano|FILE.onnx",
    };

    public Command AddTo(Command command)
    {
        Array.ForEach<Option>([_activity, _rate, _ignore, _mask, _detector], command.Add);
        return command;
    }

    public TrainingOptions Read(ParseResult parsed) => new()
    {
        Activity = Enum.Parse<ActivityKind>(parsed.GetRequiredValue(_activity), ignoreCase: true),
        FalseAlarmsPerHour = parsed.GetValue(_rate) ?? Defaults.FalseAlarmsPerHour,
        Ignore = parsed.GetValue(_ignore) ?? [],
        MaskPath = parsed.GetValue(_mask),
        Detector = parsed.GetValue(_detector),
    };
}
