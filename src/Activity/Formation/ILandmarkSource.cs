using System.Numerics;

namespace ChangeDetection.Activity.Formation;

/// <summary>Turns one clip's changing set of objects into a fixed number of landmarks, a frame at a time.</summary>
internal interface ILandmarkSource
{
    int Count { get; }

    /// <summary>
    /// How far each landmark moved in the last frame only because other objects came to stand for it. The filter
    /// expects this, so it is no innovation. Empty when a landmark is always the same object.
    /// </summary>
    ReadOnlySpan<Complex> Handover { get; }

    /// <summary>Writes the next frame's landmarks, of which any or all may be missing.</summary>
    /// <returns>False when they do not continue the last frame's, so that tracking must start afresh.</returns>
    bool Read(Snapshot snapshot, Span<Complex> landmarks);

    /// <summary>The object that did most to put a landmark where it was in the last frame, if any did.</summary>
    SeenObject? Behind(int landmark);
}
