using ChangeDetection.Activity;
using ChangeDetection.Formats.Results;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>What a source gives for one frame: its pixels, its tracks or, if it was skimmed, only its time.</summary>
/// <param name="Time">In seconds. It rises strictly.</param>
/// <param name="Pixels">Valid until the source's next sample.</param>
/// <param name="Tracks">The objects, from a source that has no pictures. Their frame and time are not used.</param>
internal readonly record struct Sample(double Time, WorkingFrame? Pixels = null, Snapshot? Tracks = null)
{
    /// <summary>Its clock time, if that is known: in UTC, or else as a recorder wrote it.</summary>
    public DateTime? Clock { get; init; }

    /// <summary>As <see cref="Snapshot.Fold"/>.</summary>
    public int? Fold { get; init; }

    /// <summary>What was seen in it, with its fold and the time that a clock on the wall showed in a zone.</summary>
    public Snapshot Dated(Snapshot seen, TimeZoneInfo? zone)
    {
        DateTime? wall = Clock is { } clock && (clock.Kind != DateTimeKind.Utc || zone is not null)
            ? ClockText.OnTheWall(clock, zone)
            : null;
        return wall is null && Fold is null ? seen : seen with { Clock = wall, Fold = Fold };
    }
}
