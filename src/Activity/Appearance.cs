using System.Numerics;

namespace ChangeDetection.Activity;

/// <summary>What the pixels say of an object in one frame.</summary>
/// <param name="Area">Its foreground area. 0 means that it did not come from video.</param>
/// <param name="Velocity">From the optical flow inside it, in pixels a second. A merge does not make it jump.</param>
/// <param name="Evidence">How many well-matched flow cells that velocity rests on.</param>
/// <param name="Unrest">How much its parts' velocities differ from that, in pixels a second.</param>
/// <param name="Drift">The velocity of its pixels over the last half second, whichever object they belonged to.</param>
/// <param name="DriftEvidence">How many well-matched flow cells that rests on.</param>
/// <param name="IsAtEdge">Whether it touches the edge of the frame, which hides its true size.</param>
/// <param name="IsCrowded">Whether another object is so near that their identities could be mixed up.</param>
/// <param name="HasTravelled">Whether it came here by moving. Light and leaves do not.</param>
internal readonly record struct Appearance(
    float Area, Vector2 Velocity, float Evidence, float Unrest, Vector2 Drift, float DriftEvidence,
    bool IsAtEdge, bool IsCrowded, bool HasTravelled);
