using System.Numerics;

namespace ChangeDetection.Activity;

/// <summary>What the pixels say of an object in one frame.</summary>
/// <param name="Area">Its foreground area.</param>
/// <param name="Velocity">From the optical flow inside it, in pixels a second. A merge does not make it jump.</param>
/// <param name="FlowWeight">How many well-matched flow cells that velocity rests on.</param>
/// <param name="FlowDispersion">The RMS difference of its cells' velocities from that, in pixels a second.</param>
/// <param name="SmoothedVelocity">Of its pixels over the last half second, whichever object had them.</param>
/// <param name="SmoothedFlowWeight">How many well-matched flow cells that rests on.</param>
/// <param name="IsAtEdge">Whether it touches the edge of the frame, which hides its true size.</param>
/// <param name="IsCrowded">Whether another object is so near that their identities could be mixed up.</param>
/// <param name="HasTravelled">Whether it came here by moving. Light and leaves do not.</param>
internal readonly record struct Measures(
    float Area, Vector2 Velocity, float FlowWeight, float FlowDispersion,
    Vector2 SmoothedVelocity, float SmoothedFlowWeight, bool IsAtEdge, bool IsCrowded, bool HasTravelled)
{
    /// <summary>Which of these were measured. The default value has none.</summary>
    public Measured Measured { get; init; } = Measured.Area | Measured.Flow | Measured.Travel;

    /// <summary>Whether a patch of light or shade is close by, part of which may have been taken for it.</summary>
    public bool IsInPatchyLight { get; init; }

    /// <summary>How many others go side by side with it in the same region.</summary>
    public int Companions { get; init; }
}
