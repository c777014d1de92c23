using System.ComponentModel;
using System.Text.Json.Nodes;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Search;
using Microsoft.AspNetCore.Routing;

namespace ChangeDetection.Server.Api;

/// <summary>Reads, tries and saves a camera's rules file.</summary>
internal static class RuleEndpoints
{
    // Of each rule's latest catches: how many are counted, and how many are given.
    private const int MostCounted = 500;
    private const int MostGiven = 24;

    public static void Map(IEndpointRouteBuilder api)
    {
        var group = api.MapGroup("/cameras/{name}/rules").WithTags("Rules");
        group.MapGet("", Read).WithName("getRules").WithSummary("Gives a camera's rules, in the shape of their file.");
        group.MapPut("", Save).WithName("saveRules").WithSummary("Replaces them, unless they have changed meanwhile.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        group.MapPost("/preview", Try).WithName("previewRules")
            .WithSummary("Says what rules would have caught in the stored tracks, and changes nothing.");
    }

    private static StoredRules Read(ServedFolder folder, string name)
    {
        // In this order, an edit between the two makes the next saving fail rather than be lost.
        var path = folder.Cameras.RulesOf(folder.Camera(name));
        var revision = RevisionOf(path);
        return new StoredRules(
            RulesText.ToJson(File.Exists(path) ? RulesFile.Read(path) : RuleSet.Empty), revision, path);
    }

    private static StoredRules Save(ServedFolder folder, string name, Replacement replacement, CancellationToken cancel)
    {
        var path = folder.Cameras.RulesOf(folder.Camera(name));
        var rules = SentRules.Parse(replacement.Rules, folder.Cameras.ModelOf(name));
        using var held = UpdateLock.Take(path, cancel: cancel);
        if (RevisionOf(path) != replacement.Revision)
        {
            throw RefusalException.Conflict(
                $"{path} has been changed since these rules were read, so they were not saved.");
        }

        RulesFile.Write(path, rules);
        return Read(folder, name);
    }

    private static Task<Trial> Try(ServedFolder folder, string name, Draft draft, CancellationToken cancel)
    {
        var rules = SentRules.Parse(draft.Rules, folder.Cameras.ModelOf(folder.Camera(name)));
        return SearchEndpoints.WithIndex(
            folder, index => new Trial([.. rules.Rules.Select(rule => Catches(index, rule))]), cancel);

        RuleTrial Catches(TrackIndex index, Rule rule)
        {
            var found = index.Find(new TrackQuery
            {
                Camera = folder.Cameras.AsIndexed(name),
                Rules = rules,
                Condition = rule.Condition,
                NewestFirst = true,
                Limit = MostCounted,
            });
            return new RuleTrial(
                rule.Name,
                found.Tracks.Sum(track => Math.Max(1, track.Visits.Count)),
                found.HasMore,
                [.. found.Tracks.Take(MostGiven).Select(track => ListedTrack.Of(track, folder))]);
        }
    }

    private static string RevisionOf(string path) => File.Exists(path) ? Digest.Of(File.ReadAllBytes(path)) : "";

    internal sealed record StoredRules(
        JsonObject Rules,
        [property: Description("A digest of the file; empty if there is none yet.")] string Revision,
        string Path) : Answer;

    internal sealed record Replacement(
        JsonObject Rules, [property: Description("That of the rules that were read.")] string Revision);

    internal sealed record Draft(JsonObject Rules);

    internal sealed record Trial(IReadOnlyList<RuleTrial> Rules) : Answer;

    internal sealed record RuleTrial(
        string Name,
        [property: Description("How many incidents it would have raised.")] int Incidents,
        [property: Description("Whether there are older ones that were not counted.")] bool HasMore,
        [property: Description("The latest that it would have caught.")] IReadOnlyList<ListedTrack> Tracks);
}
