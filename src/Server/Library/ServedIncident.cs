using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Server.Library;

/// <summary>An incident of any command or release, or a scan's moment under the threshold.</summary>
internal abstract class ServedIncident
{
    /// <summary>Names it in links. It outlasts a new run that finds the same incident under another number.</summary>
    public required string Id { get; init; }

    /// <summary>Null for a moment.</summary>
    public required long? Number { get; init; }

    public required string Camera { get; init; }

    /// <summary>The folder of results in which it begins.</summary>
    public required string Clip { get; init; }

    /// <summary>In seconds from the start of that clip.</summary>
    public required double Start { get; init; }

    public required double Duration { get; init; }

    /// <summary>In UTC, or else a recorder's own; null if the footage has no clock.</summary>
    public required DateTime? StartTime { get; init; }

    /// <summary>In which its time of day is shown.</summary>
    public required TimeZoneInfo Zone { get; init; }

    public required double PeakScore { get; init; }

    public required string Kind { get; init; }

    public required string Reason { get; init; }

    public string? Label { get; init; }

    public string? Rule { get; init; }

    /// <summary>What a clock on the wall showed when it began.</summary>
    public DateTime? Wall { get; private set; }

    /// <summary>Greater for a newer one, also where there is no clock.</summary>
    public required long Order { get; init; }

    /// <summary>The version of the library in which it first was.</summary>
    public long Arrival { get; private set; }

    /// <summary>Whether it is still going on.</summary>
    public virtual bool IsOpen => false;

    /// <summary>Whether it has no pictures, since it was found in a table of tracks.</summary>
    public virtual bool IsOfTable => false;

    /// <summary>How its footage was read.</summary>
    public virtual DetectionOptions Options => new();

    /// <summary>The overlays on its timeline.</summary>
    public virtual IEnumerable<string> Overlays => [];

    /// <summary>Where its clip is, if one was made.</summary>
    public abstract string ClipFile { get; }

    /// <summary>Where its picture is, if one was made.</summary>
    public abstract string ThumbnailFile { get; }

    /// <summary>The footage that must be judged again to learn whether a mark silences it.</summary>
    public abstract Mark Stretch { get; }

    /// <summary>Readies it for the library, so that no request has to work out the times of day of them all.</summary>
    public void Arrive(long version) =>
        (Arrival, Wall) = (version, StartTime is { } time ? ClockText.OnTheWall(time, Zone) : null);

    /// <summary>The footage that shows it, with a few seconds either side and nothing drawn on it.</summary>
    public abstract IReadOnlyList<FootagePart> Footage();

    /// <summary>The timeline around it, on which it and its neighbours have their ids.</summary>
    public abstract ReportRecording Timeline();

    /// <summary>Itself as its timeline has it.</summary>
    public ReportIncident On(ReportRecording timeline) =>
        timeline.Incidents.Concat(timeline.Moments).First(each => each.Id == Id);
}

/// <summary>A stretch of a video or of a folder of frames.</summary>
/// <param name="Path">The file or folder.</param>
/// <param name="From">In seconds from its first frame.</param>
/// <param name="To">The same. It may be past the end.</param>
/// <param name="Clock">The clock time of that first frame, if it is known.</param>
internal sealed record FootagePart(string Path, double From, double To, DateTime? Clock = null)
{
    /// <summary>The seconds from the start of its recording to that first frame.</summary>
    public double Offset { get; init; }

    /// <summary>The folder of its results, if it has one.</summary>
    public string? Results { get; init; }
}
