using System.Numerics;

namespace ChangeDetection.Shape;

/// <summary>
/// A configuration at a time in seconds. A landmark that was not seen is <see cref="Landmarks.Missing"/>.
/// </summary>
internal readonly record struct LandmarkFrame(double Time, Complex[] Points);
