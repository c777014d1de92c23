namespace ChangeDetection.Activity.Alarms;

/// <summary>One frame of an event that is under way.</summary>
/// <param name="Event">The event's number within the session.</param>
/// <param name="Incident">Its incident's number. It may change while the event's first cause is unconfirmed.</param>
/// <param name="Lead">The cause that best describes it now; null if only other events have one.</param>
/// <param name="Causes">All that count towards it.</param>
internal sealed record EventFrame(int Event, int Incident, Cause? Lead, IReadOnlyList<Cause> Causes)
{
    public IReadOnlyList<SeenObject> Objects => Lead?.Why.Objects ?? [];
}
