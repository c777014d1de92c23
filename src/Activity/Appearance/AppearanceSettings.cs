namespace ChangeDetection.Activity.Appearance;

/// <summary>
/// How objects are compared with what training showed. Distances are in the units of cosine distance.
/// </summary>
internal sealed record AppearanceSettings
{
    public static AppearanceSettings Default { get; } = new();

    /// <summary>Each takes about a kilobyte of the model's file.</summary>
    public int MostExemplars { get; init; } = 800;

    /// <summary>Fewer sightings than this do not show what is usual.</summary>
    public int FewestSightings { get; init; } = 10;

    /// <summary>In sightings: an exemplar that has faded to less is forgotten.</summary>
    public float LeastWeight { get; init; } = 0.1f;

    /// <summary>The distance for each unit of the logarithm of the ratio of sizes.</summary>
    public float SizeCost { get; init; } = 0.03f;

    /// <summary>The same for speeds, in the object's lengths a second.</summary>
    public float SpeedCost { get; init; } = 0.02f;

    /// <summary>The distance for places a view's height apart.</summary>
    public float PlaceCost { get; init; } = 0.02f;

    /// <summary>The least standard deviation of the distance from a normal object to its nearest exemplar.</summary>
    public double LeastDeviation { get; init; } = 0.02;

    /// <summary>
    /// In standard deviations: what a sight at the usual distance counts for. An ordinary object's motion counts for
    /// as much, so that below their thresholds the two rank alike.
    /// </summary>
    public double Usual { get; init; } = 1;

    /// <summary>In standard deviations: the most that one sight counts for.</summary>
    public double MostDeviations { get; init; } = 9;

    /// <summary>As a share of the view's height: what is smaller shows too little, and counts in proportion.</summary>
    public double Legible { get; init; } = 0.15;

    /// <summary>What a sight counts for under each condition that makes it unclear.</summary>
    public double Unclear { get; init; } = 0.5;

    /// <summary>In seconds: others seen so lately show how strange everything looks just now.</summary>
    public double Company { get; init; } = 1.5;

    /// <summary>In seconds: the time constant of an object's score. One crop may hold half of a neighbour.</summary>
    public double Memory { get; init; } = 0.7;
}
