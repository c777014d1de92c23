namespace ChangeDetection.Activity;

/// <summary>
/// How much a statistic's reason says. A bag that was left or someone fallen has also stopped, what has stopped is also
/// slow, and all of them fill their place more than usual. Any of them may look unfamiliar.
/// </summary>
internal enum Specificity
{
    Novelty = 1,
    Presence,
    Slowness,
    Usual,
    Posture,
    Abandonment,
}
