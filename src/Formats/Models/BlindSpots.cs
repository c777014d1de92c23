using ChangeDetection.Activity;
using ChangeDetection.Activity.Catalogue;

namespace ChangeDetection.Formats.Models;

/// <summary>A kind of event that a model cannot raise.</summary>
/// <param name="Kind">Its name in results.</param>
/// <param name="Reason">Why not.</param>
internal sealed record BlindSpot(string Kind, string Reason);

/// <summary>Works out which kinds of event a model cannot raise, from the activities that it lacks.</summary>
internal static class BlindSpots
{
    public static IReadOnlyList<BlindSpot> Of(IReadOnlyList<ActivityChoice> choices) =>
    [
        .. from kind in Enum.GetValues<EventKind>()
           let sources = ActivityTypes.All.Where(type => type.Raises.Contains(kind)).Select(type => type.Name).ToList()
           where sources.Count > 0 && !choices.Any(choice => choice.Used && sources.Contains(choice.Activity))
           let lack = choices.FirstOrDefault(choice => choice.Activity == sources[0])
           select new BlindSpot(
               kind.Name(), lack is null
                   ? "the model is older than this kind; train again" : $"{lack.Activity} is off"),
    ];
}
