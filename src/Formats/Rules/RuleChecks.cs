using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Models;

namespace ChangeDetection.Formats.Rules;

/// <summary>Refuses rules that could never hold for some footage, since silence would pass for safety.</summary>
internal static class RuleChecks
{
    /// <summary>For a model that is to watch video.</summary>
    public static void RequireLabels(RuleSet rules, StoredModel model)
    {
        if (model is { View: not null, Detector: null })
        {
            RefuseLabels(rules, "the model has no detector to name things. Train it with --detector yolox-nano");
        }
    }

    /// <param name="rules">The rules.</param>
    /// <param name="lack">Why nothing will have a label.</param>
    public static void RefuseLabels(RuleSet rules, string lack)
    {
        if (rules.Conditions.FirstOrDefault(condition => condition.Labels.Count > 0) is { } asking)
        {
            throw new InvalidDataException($"{asking.Origins.Labels}: it asks for a label, but {lack}.");
        }
    }

    /// <summary>For footage with no clock.</summary>
    public static void RefuseHours(RuleSet rules)
    {
        if (rules.Conditions.FirstOrDefault(condition => condition.When is not null) is { } asking)
        {
            throw new InvalidDataException($"{asking.Origins.When}: it names hours or days, but the footage has no "
                + "clock. Say when it began with --start-time.");
        }
    }
}
