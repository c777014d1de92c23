using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Pipeline.Inputs;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Results;

/// <summary>How a user's rules suit a clip.</summary>
internal static class RuleFit
{
    /// <summary>Throws if they could never hold for it, and returns what had to be assumed.</summary>
    /// <param name="rules">The rules.</param>
    /// <param name="model">The model.</param>
    /// <param name="clip">The clip.</param>
    /// <param name="start">Its clock time.</param>
    /// <param name="view">What the rules' points are taken to be fractions of.</param>
    public static List<string> Check(RuleSet rules, StoredModel model, IClip clip, DateTime? start, Box view)
    {
        var warnings = new List<string>();
        if (start is null)
        {
            RuleChecks.RefuseHours(rules);
        }

        if (start?.Kind == DateTimeKind.Utc && (rules.TimeZone ?? model.Training.TimeZone) is null
            && rules.Conditions.Any(condition => condition.When is not null))
        {
            warnings.Add("the rules' hours were counted in UTC, as no zone is known (see --time-zone)");
        }

        if (clip is not TableClip table)
        {
            RuleChecks.RequireLabels(rules, model);
            return warnings;
        }

        if (table.Labels.Count == 0)
        {
            RuleChecks.RefuseLabels(rules, "the table has no column of labels. Name one with --columns label=HEADING");
        }
        else if (table.Labels.All(IsNumber) && !rules.Conditions.SelectMany(each => each.Labels).All(IsNumber))
        {
            warnings.Add("its labels are numbers, so the rules' labels that are words match nothing");
        }

        if (rules is { HasPlaces: true, View: null } && (model.View, table.View) is (null, null))
        {
            warnings.Add(Invariant($"a table has no picture, so the rules' points were taken as fractions of ")
                + Invariant($"'view: [{view.X:0.##}, {view.Y:0.##}, {view.Width:0.##}, {view.Height:0.##}]'. ")
                + "If the camera's picture has another size, give it so in the rules file");
        }

        return warnings;
    }

    private static bool IsNumber(string label) => label.All(char.IsAsciiDigit);
}
