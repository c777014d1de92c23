using ChangeDetection.Activity;

namespace ChangeDetection.Formats.Models;

/// <summary>A kind of event that a model cannot raise.</summary>
/// <param name="Kind">Its name in results.</param>
/// <param name="Reason">Why not.</param>
internal sealed record BlindSpot(string Kind, string Reason);

/// <summary>Works out which kinds of event a model cannot raise, from the activities that it lacks.</summary>
internal static class BlindSpots
{
    // The activities that can raise each kind.
    private static readonly (EventKind Kind, string[] Activities)[] Sources =
    [
        (EventKind.TooFast, ["scene"]),
        (EventKind.TooSlow, ["pace"]),
        (EventKind.WrongDirection, ["scene"]),
        (EventKind.WrongPlace, ["scene", "occupancy"]),
        (EventKind.WrongTime, ["hours"]),
        (EventKind.Size, ["scene"]),
        (EventKind.Path, ["scene"]),
        (EventKind.Stopped, ["scene"]),
        (EventKind.Posture, ["posture"]),
        (EventKind.LeftObject, ["left"]),
        (EventKind.Crowd, ["scene", "occupancy"]),
        (EventKind.Sudden, ["scene", "formation"]),
        (EventKind.Formation, ["formation"]),
        (EventKind.Burst, ["burst"]),
    ];

    public static IReadOnlyList<BlindSpot> Of(IReadOnlyList<ActivityChoice> choices) =>
    [
        .. from source in Sources
           where !choices.Any(choice => choice.Used && source.Activities.Contains(choice.Activity))
           let lack = choices.FirstOrDefault(choice => choice.Activity == source.Activities[0])
           select new BlindSpot(
               source.Kind.Name(),
               lack is null ? "the model is older than this kind; train again" : $"{lack.Activity} is off"),
    ];
}
