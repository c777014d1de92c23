using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Rules;

namespace ChangeDetection.Server.Api;

/// <summary>Reads rules that came in a request, with the reader of rules files.</summary>
internal static class SentRules
{
    private const string Name = "rules";

    private static readonly JsonSerializerOptions Style =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <param name="rules">In the shape of the file.</param>
    /// <param name="model">If given, the rules must ask for nothing that this model cannot tell.</param>
    public static RuleSet Parse(JsonObject rules, string? model = null)
    {
        try
        {
            var parsed = RulesFile.Parse(rules.ToJsonString(Style), Name);
            if (model is not null)
            {
                RuleChecks.RequireLabels(parsed, ModelFile.Read(model));
            }

            return parsed;
        }
        catch (InvalidDataException error) when (error.Message.StartsWith($"{Name}: line", StringComparison.Ordinal))
        {
            // A line's number would mean nothing here.
            throw RefusalException.Wrong(error.Message.Split(": ", 3)[^1]);
        }
    }
}
