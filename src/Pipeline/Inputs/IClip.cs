using ChangeDetection.Activity;
using ChangeDetection.Pipeline.Observing;

namespace ChangeDetection.Pipeline.Inputs;

/// <summary>An opened input, as the objects in each of its frames.</summary>
internal interface IClip
{
    /// <summary>Its expected length in seconds, if that is known. It serves only to show progress.</summary>
    double? Duration { get; }

    double FrameRate { get; }

    /// <summary>The clock time of its first frame as the file itself states it, and in words where it does.</summary>
    (DateTime Time, string Source)? Start { get; }

    /// <summary>What to multiply a snapshot's coordinates by to get the input's own.</summary>
    (double Across, double Down) ToSource { get; }

    /// <summary>Complete once every frame has been read.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>Every frame, for an observer that may have seen earlier clips.</summary>
    IEnumerable<Sample> Samples();

    /// <summary>A snapshot for every frame, of this clip observed on its own.</summary>
    IEnumerable<Snapshot> Snapshots();
}
