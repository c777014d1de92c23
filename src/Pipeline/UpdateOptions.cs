using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Pipeline;

/// <summary>How to add to a model. What it watches and its rate of false alarms stay as they were trained.</summary>
public sealed record UpdateOptions : InputOptions
{
    internal const double MostFade = 0.999;

    /// <summary>The share of its weight that the earlier footage loses when more is added, from 0 to 0.999.</summary>
    public double Fade { get; init; }

    /// <summary>A table of source, start, end and mark, such as the report saves.</summary>
    public string? MarksPath { get; init; }

    /// <summary>A folder of earlier results, among whose incidents to look for those that the marks silence.</summary>
    internal string? ResultsFolder { get; init; }

    /// <summary>Marks that are in no file. Each names one input that is there.</summary>
    internal IReadOnlyList<Mark>? Marks { get; init; }

    internal override void Validate()
    {
        base.Validate();
        if (Fade is not (>= 0 and <= MostFade))
        {
            throw new ArgumentOutOfRangeException(nameof(Fade), Fade, "It must be from 0 to 0.999.");
        }
    }
}
