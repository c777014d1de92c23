namespace ChangeDetection.Review.Evaluation;

/// <summary>Counts incidents over many clips. One is false if none of its events touches a labelled frame.</summary>
internal static class IncidentTally
{
    /// <summary>For each clip, how many incidents begin in it, and how many of those are false.</summary>
    public static (int Raised, int False)[] Of(IReadOnlyList<ScoredClip> clips, Func<int, int, bool> isTrue)
    {
        var tally = new (int Raised, int False)[clips.Count];

        // In results of the first release, each event is an incident of its own.
        var events =
            from clip in clips.Index()
            from index in Enumerable.Range(0, clip.Item.Events.Count)
            let incident = clip.Item.Incidents.ElementAtOrDefault(index) ?? $"{clip.Index} event {index}"
            group (Clip: clip.Index, IsTrue: isTrue(clip.Index, index)) by incident;
        foreach (var incident in events)
        {
            ref var own = ref tally[incident.First().Clip];
            own = (own.Raised + 1, own.False + (incident.Any(found => found.IsTrue) ? 0 : 1));
        }

        return tally;
    }
}
