using ChangeDetection.Activity;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>What a source gives for one frame: its pixels, its tracks or, if it was skimmed, only its time.</summary>
/// <param name="Time">In seconds. It rises strictly.</param>
/// <param name="Pixels">Valid until the source's next sample.</param>
/// <param name="Tracks">The objects, from a source that has no pictures. Their frame and time are not used.</param>
internal readonly record struct Sample(double Time, WorkingFrame? Pixels = null, Snapshot? Tracks = null);
