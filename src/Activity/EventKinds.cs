namespace ChangeDetection.Activity;

/// <summary>The names of the kinds of event. Users' scripts depend on them.</summary>
internal static class EventKinds
{
    public static string Name(this EventKind kind) => kind switch
    {
        EventKind.TooFast => "too-fast",
        EventKind.TooSlow => "too-slow",
        EventKind.WrongDirection => "wrong-direction",
        EventKind.WrongPlace => "wrong-place",
        EventKind.WrongTime => "wrong-time",
        EventKind.Size => "size",
        EventKind.Path => "path",
        EventKind.Stopped => "stopped",
        EventKind.Posture => "posture",
        EventKind.LeftObject => "left-object",
        EventKind.Crowd => "crowd",
        EventKind.Sudden => "sudden",
        EventKind.Formation => "formation",
        EventKind.Burst => "burst",
        EventKind.Unfamiliar => "unfamiliar",
        EventKind.Rule => "rule",
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>Null for a name that this version does not know.</summary>
    public static EventKind? Parse(string? name) =>
        Enum.GetValues<EventKind>().Where(kind => kind.Name() == name).Cast<EventKind?>().FirstOrDefault();
}
