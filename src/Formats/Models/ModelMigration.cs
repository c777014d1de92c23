using System.Text.Json.Nodes;
using ChangeDetection.Activity;

namespace ChangeDetection.Formats.Models;

/// <summary>
/// Brings the text of an earlier model's file to the present format. The names here are those of that time.
/// </summary>
internal static class ModelMigration
{
    private static readonly string[] ActivityFields =
        ["scene", "formation", "rhythm", "pace", "occupancy", "posture", "left", "hours"];

    /// <summary>
    /// Formats 1 and 2 had a field for each activity, and said only in words which had been asked for.
    /// </summary>
    public static string ToFormat3(string text)
    {
        var root = JsonNode.Parse(text)!;
        var model = root["model"] as JsonObject ?? throw new InvalidDataException("it has no field 'model'");
        var activities = new JsonObject();
        foreach (var field in ActivityFields)
        {
            if (model.Remove(field, out var stored) && stored is not null)
            {
                activities[field == "rhythm" ? "burst" : field] = stored;
            }
        }

        model["activities"] = activities;
        var scene = (model["training"]?["choices"] as JsonArray)
            ?.FirstOrDefault(choice => (string?)choice?["activity"] == "scene");
        model["training"]?["request"] = (string?)scene?["reason"] switch
        {
            "not asked for" => nameof(Request.Formation),
            "asked for" => nameof(Request.Scene),
            _ => nameof(Request.Any),
        };

        // A scan's folds served only the build that learned them.
        model.Remove("crossFit");
        return root.ToJsonString();
    }
}
