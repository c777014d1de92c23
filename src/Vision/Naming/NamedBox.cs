namespace ChangeDetection.Vision.Naming;

/// <summary>One detection of an object detector.</summary>
/// <param name="Extent">Its box.</param>
/// <param name="Label">The name of its class.</param>
/// <param name="Score">From 0 to 1: how sure the detector is.</param>
internal readonly record struct NamedBox(Extent Extent, string Label, float Score);
