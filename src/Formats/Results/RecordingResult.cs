namespace ChangeDetection.Formats.Results;

/// <summary>A clip's results, with the seconds from the start of its recording to its own.</summary>
internal sealed record PlacedClip(ClipResult Result, double Offset);

/// <summary>The results of consecutive files of one camera, or of a file on its own.</summary>
internal sealed record RecordingResult(IReadOnlyList<PlacedClip> Clips)
{
    /// <summary>In the order in which they began.</summary>
    public IReadOnlyList<Incident> Incidents { get; } =
    [
        .. Clips.SelectMany(clip => clip.Result.Events.Select((_, index) => new PlacedEvent(clip, index)))
            .GroupBy(found => found.Event.Incident, (number, events) => new Incident(number, [.. events])),
    ];

    public static RecordingResult Of(ClipResult clip) => new([new PlacedClip(clip, 0)]);
}
