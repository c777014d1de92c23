namespace ChangeDetection.Activity.Alarms;

/// <summary>One reason for a frame to be in alarm: an object or a group that one statistic finds abnormal.</summary>
/// <param name="Why">What is abnormal about it.</param>
/// <param name="Detector">The kind of statistic.</param>
/// <param name="Score">The statistic over its threshold.</param>
/// <param name="Specificity">How much its reason says.</param>
internal sealed record Cause(
    Explanation Why, Detector Detector, double Score, Specificity Specificity = Specificity.Usual)
{
    /// <summary>The name of the rule that fired, if it is one and not a statistic.</summary>
    public string? Rule { get; init; }

    /// <summary>Higher says more. OL and TE only say that something was sudden; ELL says what is wrong.</summary>
    public (Specificity ByEll, double Score) Rank =>
        (Detector is not (Detector.Ol or Detector.Te) && Score >= 1 ? Specificity : 0, Score);
}
