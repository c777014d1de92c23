namespace ChangeDetection.Activity.Marks;

/// <summary>A normal mark that a model holds.</summary>
/// <param name="Number">From 1. Its exemplars have it too.</param>
/// <param name="Source">The full path that its footage had.</param>
/// <param name="Content">A digest of that footage, by which it is known under any name.</param>
/// <param name="Start">In seconds from the start of the file.</param>
/// <param name="End">The same.</param>
/// <param name="Target">The one object that it is about; null if it covers its whole time.</param>
internal sealed record MarkRecord(
    int Number, string Source, string Content, double Start, double End, MarkTarget? Target)
{
    /// <summary>Whether an abnormal mark has taken some of its exemplars away.</summary>
    public bool IsContested { get; init; }
}

/// <summary>Names the object that is at a pixel at a time.</summary>
/// <param name="At">In seconds from the start of the file.</param>
/// <param name="X">From the left, in the file's own pixels or a table's units.</param>
/// <param name="Y">From the top.</param>
internal sealed record MarkTarget(double At, double X, double Y);
