namespace ChangeDetection.Activity;

/// <summary>
/// How much a statistic's reason says. A bag that was left or someone fallen has also stopped, what has stopped is also
/// slow, and all of them fill their place more than usual.
/// </summary>
internal enum Specificity
{
    Presence = 1,
    Slowness,
    Usual,
    Posture,
    Abandonment,
}
