namespace ChangeDetection.Formats.Results;

/// <summary>One of a clip's events, with times in seconds from the start of the recording.</summary>
/// <param name="Clip">The clip.</param>
/// <param name="Index">The event's position among the clip's, from 0.</param>
internal sealed record PlacedEvent(PlacedClip Clip, int Index)
{
    public AbnormalEvent Event => Clip.Result.Events[Index];

    public double Start => Clip.Offset + Event.Start;

    public double End => Clip.Offset + Event.End;
}

/// <summary>What a person would call one occurrence: the events of one object or cause, in order.</summary>
internal sealed record Incident(int Number, IReadOnlyList<PlacedEvent> Events)
{
    public PlacedEvent First => Events[0];

    /// <summary>The event that describes it: the strongest of those that say more than that it was sudden.</summary>
    public PlacedEvent Lead => Events.MaxBy(found => (found.Event.Kind != "sudden", found.Event.PeakScore))!;

    /// <summary>What its object is, by the event that describes it or else by any other.</summary>
    public string? Label =>
        Lead.Event.Label ?? Events.Select(found => found.Event.Label).LastOrDefault(label => label is not null);

    public string? Rule => Lead.Event.Rule;

    public double End => Events.Max(found => found.End);

    /// <summary>In seconds, with any dips.</summary>
    public double Duration => End - First.Start;

    public double PeakScore => Events.Max(found => found.Event.PeakScore);

    public IReadOnlyList<string> Detectors => [.. Events.SelectMany(found => found.Event.Detectors).Distinct()];
}
