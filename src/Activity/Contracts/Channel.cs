namespace ChangeDetection.Activity;

/// <summary>One statistic of an activity model, which gets a threshold of its own.</summary>
/// <param name="Name">Its key in the model file, such as "formation.ell".</param>
/// <param name="Detector">The detector that it is reported under.</param>
/// <param name="LeastThreshold">
/// Calibration never goes below this, so that very regular training footage does not make a hair trigger.
/// </param>
internal sealed record Channel(string Name, Detector Detector, double LeastThreshold)
{
    /// <summary>Its claim on the false alarms allowed, relative to the other channels'.</summary>
    public double Share { get; init; } = 1;

    /// <summary>Where several have passed their thresholds, the one that says the most gives the reason.</summary>
    public Specificity Specificity { get; init; } = Specificity.Usual;

    /// <summary>The kind of event that it raises, if it grows for as long as an object stays; otherwise null.</summary>
    public EventKind? Lasting { get; init; }

    /// <summary>
    /// The most that the statistic can be, if it is bounded. A few odd moments in training cannot raise its threshold
    /// beyond half of this, where real events would no longer reach it.
    /// </summary>
    public double Ceiling { get; init; } = double.PositiveInfinity;
}
