namespace ChangeDetection.Activity;

/// <summary>Whether a kind of activity was learned, and why.</summary>
/// <param name="Activity">Its name, such as "scene".</param>
/// <param name="Used">Whether the model has it.</param>
/// <param name="Reason">In plain words.</param>
internal sealed record ActivityChoice(string Activity, bool Used, string Reason);
