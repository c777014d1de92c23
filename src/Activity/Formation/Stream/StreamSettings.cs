namespace ChangeDetection.Activity.Formation;

/// <summary>How a stream's path is learned and sampled.</summary>
internal sealed record StreamSettings
{
    public static readonly StreamSettings Default = new();

    /// <summary>In seconds: how long an object's contribution takes to fade in or out.</summary>
    public double Fade { get; init; } = 0.6;

    /// <summary>In seconds: a speck that comes and goes within this time never contributes.</summary>
    public double Probation { get; init; } = 0.25;

    /// <summary>The vertices of the principal curve.</summary>
    public int Vertices { get; init; } = 33;

    /// <summary>The rounds of fitting it.</summary>
    public int Refinements { get; init; } = 12;

    /// <summary>The most positions that it is fitted to.</summary>
    public int MaxPoints { get; init; } = 6000;
}
