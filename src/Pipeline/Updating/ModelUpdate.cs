using ChangeDetection.Activity;
using ChangeDetection.Activity.Rhythm;
using ChangeDetection.Formats.Models;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Updating;

/// <summary>What came of an update.</summary>
/// <param name="Before">The model that was given.</param>
/// <param name="Model">The new one.</param>
/// <param name="Errors">A message for each input or mark that was left out.</param>
/// <param name="Warnings">What was damaged, assumed or lacking.</param>
internal sealed record ModelUpdate(
    StoredModel Before, StoredModel Model, IReadOnlyList<string> Errors, IReadOnlyList<string> Warnings)
{
    // A threshold that moves by less is not worth a mention.
    private const double Notable = 0.02;

    /// <summary>How many inputs had been learned already.</summary>
    public int Repeats { get; init; }

    /// <summary>The share of its weight that the earlier footage lost.</summary>
    public double Fade { get; init; }

    /// <summary>How many marks of each sort were seen; null if there was no file of them.</summary>
    public (int Normal, int Abnormal)? Marks { get; init; }

    /// <summary>The earlier incidents that the marks silence.</summary>
    public IReadOnlyList<SilencedIncident> Silenced { get; init; } = [];

    /// <summary>What changed and what did not, as a label and a line each.</summary>
    public IEnumerable<(string Label, string Text)> Changes()
    {
        var (before, after) = (Before.Training, Model.Training);
        var hasGrown = after.Clips > before.Clips;
        yield return ("Added", !hasGrown ? "no footage"
            : $"{Spoken.Count(after.Clips - before.Clips, "clip")}, {Spoken.Duration(after.Seconds - before.Seconds)}, "
                + $"which makes {Spoken.Duration(after.Seconds)} in all");
        if (Repeats > 0)
        {
            yield return ("Skipped", $"{Spoken.Count(Repeats, "clip")} that the model has learned already");
        }

        if (Model.View?.Others is { } others && others != Before.View?.Others)
        {
            yield return ("Lightings", $"the footage is lit in a new way, and the model now knows {1 + others.Count}");
        }

        if (Fade > 0)
        {
            yield return ("Faded", Invariant($"the earlier footage now counts for {1 - Fade:0.#%} of what it did"));
        }

        if (Marks is var (normal, abnormal))
        {
            yield return ("Marks", $"{normal} normal and {abnormal} abnormal; the model keeps "
                + $"{Spoken.Count(Model.Marks?.Count ?? 0, "sight")} of what is normal, "
                + $"and kept {Before.Marks?.Count ?? 0}");
            foreach (var (index, line) in Silenced.Select(Describe).DefaultIfEmpty("no earlier incident").Index())
            {
                yield return (index == 0 ? "Silences" : "", line);
            }
        }

        var known = before.Choices.Where(old => old.Used).Select(old => old.Activity);
        foreach (var choice in after.Choices.Where(now => now.Used).ExceptBy(known, now => now.Activity))
        {
            yield return ("Now on", $"{choice.Activity}: {choice.Reason}");
        }

        yield return ("Thresholds", MovedThresholds() is [_, ..] moved ? string.Join(", ", moved) : "as they were");
        foreach (var loss in hasGrown ? NotCarriedOver() : [])
        {
            yield return ("Note", loss);
        }
    }

    private static string Describe(SilencedIncident incident) =>
        Invariant($"{incident.Source} at {incident.Start:0.0} s, {incident.Reason}")
        + (incident.Left > 0
            ? Invariant($" (in part: {incident.Left:0.0} of its {incident.Seconds:0.0} s are left)") : "");

    private List<string> MovedThresholds() =>
    [
        .. from pair in Model.Thresholds
           let old = Before.Thresholds.GetValueOrDefault(pair.Key, pair.Value)
           where Math.Abs(Math.Log(pair.Value / old)) > Notable
           select Invariant($"{pair.Key} from {old:0.##} to {pair.Value:0.##}"),
    ];

    private IEnumerable<string> NotCarriedOver()
    {
        if (Before.Formation is not null)
        {
            yield return "the formation keeps its shape; only its thresholds learn from new footage";
        }

        if (Before.Memory is not null)
        {
            yield break;
        }

        yield return "the model was of format 1, which kept no peaks and no list of its files: its thresholds were "
            + "averaged with those of the new footage, and its own footage would be counted again if it were given";
        if (Before.Scene is not null)
        {
            yield return "its scene was carried over approximately, with its places a little blurred";
        }

        if (Before.Activities.Get<RhythmModel>() is not null)
        {
            yield return "it kept no counts of arrivals, so its rhythm is replaced once new footage is enough for one";
        }

        if (Model.View is { Empty: null })
        {
            yield return "it has no view in colour, so postures, occupancy and left objects need a new 'train'";
        }
    }
}
