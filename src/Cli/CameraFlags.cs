using System.CommandLine;
using ChangeDetection.Live.Settings;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Cli;

/// <summary>The options of a watch that say what matters to its camera.</summary>
internal sealed class CameraFlags
{
    private readonly Option<string?> _rules =
        RuleFlags.Rules("Zones, lines and rules. Changes are taken up as it runs.");
    private readonly Option<Box[]> _ignore = RuleFlags.Ignore();
    private readonly Option<string?> _mask = RuleFlags.Mask();

    private readonly Option<double?> _rate = CommonOptions.Positive(
        "--false-alarms-per-hour", "R",
        "How often normal footage may raise an alarm (default: as the model was trained).");

    private readonly Option<string?> _detector = new("--detector")
    {
        Description = "For a camera that learns its own model: an object detector that names what moves.",
        HelpName = "yolox-nano|FILE.onnx",
    };

    public void AddTo(Command command) =>
        Array.ForEach<Option>([_rules, _ignore, _mask, _rate, _detector], command.Add);

    public CameraSettings Apply(CameraSettings camera, ParseResult parsed) => camera with
    {
        Rules = parsed.GetValue(_rules),
        Ignore = parsed.GetValue(_ignore) ?? [],
        Mask = parsed.GetValue(_mask),
        FalseAlarmsPerHour = parsed.GetValue(_rate),
        Detector = parsed.GetValue(_detector),
    };
}
