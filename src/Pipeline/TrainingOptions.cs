namespace ChangeDetection.Pipeline;

/// <summary>How to learn a model. The defaults suit any fixed camera.</summary>
public sealed record TrainingOptions : InputOptions
{
    /// <summary>The defaults.</summary>
    public TrainingOptions()
    {
    }

    /// <summary>The defaults, for inputs that are read as other options say.</summary>
    internal TrainingOptions(InputOptions reading)
        : base(reading)
    {
    }

    /// <summary>Which kind of activity to learn.</summary>
    public ActivityKind Activity { get; init; }

    /// <summary>How often normal footage may raise an alarm. It sets the threshold.</summary>
    public double FalseAlarmsPerHour { get; init; } = 3;

    /// <summary>Regions to leave out, in the pixels of the first input.</summary>
    public IReadOnlyList<Box> Ignore { get; init; } = [];

    /// <summary>A picture of the view that is black where it is to be left out.</summary>
    public string? MaskPath { get; init; }

    /// <summary>An object detector that names what moves: "yolox-nano", or the path of an ONNX file.</summary>
    public string? Detector { get; init; }

    internal override void Validate()
    {
        base.Validate();
        RequirePositive(FalseAlarmsPerHour, nameof(FalseAlarmsPerHour));
    }
}
