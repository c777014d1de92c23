namespace ChangeDetection.Activity.Posture;

/// <summary>An object whose outline is known.</summary>
internal readonly record struct SeenBody(SeenObject Object, Body Body)
{
    public Outline Outline => Body.Outline;

    /// <summary>The objects of a frame whose outline is that of one whole, living thing.</summary>
    public static IEnumerable<SeenBody> In(Snapshot snapshot, PostureSettings settings) =>
        from seen in snapshot.Objects
        let body = seen.Features.Get(Body.Feature)
        where body is { HasMoved: true } && body.Value.TimeIntact >= settings.Recovery
        select new SeenBody(seen, body.Value);
}
