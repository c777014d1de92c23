namespace ChangeDetection.Activity;

/// <summary>What the empty view looks like where an object stands.</summary>
/// <param name="Level">Its grey level.</param>
/// <param name="Share">The share of the view that is within <see cref="Tolerance"/> of that; 0 if not known.</param>
internal readonly record struct Ground(byte Level, float Share)
{
    /// <summary>In grey levels: one surface varies by about this much across a view.</summary>
    public const int Tolerance = 20;
}
