using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Nodes;
using ChangeDetection.Pipeline.Resuming;
using ChangeDetection.Pipeline.Search;
using ChangeDetection.Server.Library;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace ChangeDetection.Server.Api;

/// <summary>Searches the stored tracks, as <c>find</c> does.</summary>
internal static class SearchEndpoints
{
    private const int MostLimit = 500;

    // In seconds: what a track's clip shows either side of it, and at most in all.
    private const double Margin = 1;
    private const double LongestClip = 120;

    public static void Map(IEndpointRouteBuilder api)
    {
        var group = api.MapGroup("/tracks").WithTags("Search");
        group.MapPost("/search", Search).WithName("searchTracks")
            .WithSummary("Finds tracks by place, time or likeness.");
        group.MapGet("/{key}/thumbnail.jpg", Thumbnail).WithName("getTrackThumbnail").WithSummary("Gives its picture.")
            .Produces<Stream>(contentType: MediaEndpoints.Picture);
        group.MapGet("/{key}/clip.mp4", Clip).WithName("getTrackClip")
            .WithSummary("Gives a video of it, from the footage.")
            .Produces<Stream>(contentType: MediaEndpoints.Video);
    }

    public static Task<T> WithIndex<T>(ServedFolder folder, Func<TrackIndex, T> use, CancellationToken cancel) =>
        folder.Searching.Run(
            () =>
            {
                using var index = TrackIndex.Open(folder.Library.Root, cancel: cancel);
                return use(index);
            },
            cancel);

    private static Task<Findings> Search(ServedFolder folder, Question asked, CancellationToken cancel)
    {
        if (asked is { Limit: < 1 or > MostLimit } or { Skip: < 0 })
        {
            throw RefusalException.Wrong($"'limit' is from 1 to {MostLimit}, and 'skip' is not below 0.");
        }

        var rules = SentRules.Parse(AsRules(asked));
        var zone = folder.Cameras.ZoneOf(asked.Camera ?? "");
        var query = new TrackQuery
        {
            Camera = asked.Camera is null ? null : folder.Cameras.AsIndexed(folder.Camera(asked.Camera)),
            From = asked.From,
            To = asked.To,
            Rules = rules,
            TimeZone = zone.Id,
            Condition = rules.Rules[0].Condition,
            LikeIncident = asked.LikeIncident,
            LikeTrack = asked.LikeTrack is null ? null
                : long.TryParse(asked.LikeTrack, out var key) ? key
                : throw RefusalException.Wrong("'likeTrack' is a track's key."),
            NewestFirst = true,
            Limit = asked.Limit,
            Skip = asked.Skip,
        };
        return WithIndex(
            folder,
            index =>
            {
                var found = index.Find(query);
                return new Findings(
                    [.. found.Tracks.Select(track => ListedTrack.Of(track, folder))], found.HasMore, index.Labels());
            },
            cancel);
    }

    // A search is a rule that is applied to stored tracks.
    private static JsonObject AsRules(Question asked)
    {
        var rule = new JsonObject { ["min_seconds"] = asked.MinSeconds };
        var rules = new JsonObject { ["rules"] = new JsonArray(rule) };
        AddPlace("zones", "in", "area", asked.Area);
        AddPlace("lines", "crosses", "line", asked.Line);
        Add("label", asked.Label);
        Add("direction", asked.Direction);
        return rules;

        void AddPlace(string section, string key, string name, double[][]? points)
        {
            if (points is not null)
            {
                rules[section] = new JsonObject { [name] = JsonSerializer.SerializeToNode(points) };
                Add(key, name);
            }
        }

        void Add(string key, string? value)
        {
            if (value is not null)
            {
                rule[key] = value;
            }
        }
    }

    private static async Task<FileContentHttpResult> Thumbnail(
        ServedFolder folder, long key, CancellationToken cancel) =>
        TypedResults.Bytes(
            await WithIndex(folder, index => index.Thumbnail(key), cancel)
                ?? throw RefusalException.Missing("It has no picture."),
            MediaEndpoints.Picture);

    private static async Task<FileStreamHttpResult> Clip(ServedFolder folder, long key, CancellationToken cancel)
    {
        if (await WithIndex(folder, index => index.Track(key), cancel) is not { } track
            || !ListedTrack.HasFootage(track))
        {
            throw RefusalException.Missing("There is no footage of that track.");
        }

        var reading = Receipt.In(Path.Combine(folder.Library.Root, track.Clip!))?.Recipe.Options.Reading ?? new();
        var part = new FootagePart(
            track.Source!, Math.Max(0, track.Start - Margin), Math.Min(track.End + Margin, track.Start + LongestClip));
        return MediaEndpoints.Send(await folder.Media.Clip(part, reading, cancel), MediaEndpoints.Video);
    }

    internal sealed record Question(
        string? Camera = null,
        [property: Description("A polygon that it was in: points [x, y], in fractions of the view.")]
        double[][]? Area = null,
        [property: Description("Two points of a line that it crossed.")] double[][]? Line = null,
        [property: Description("left or right, seen from the line's first point.")] string? Direction = null,
        string? Label = null,
        double MinSeconds = 0,
        [property: Description("With no zone, it is by the camera's clock.")] DateTime? From = null,
        DateTime? To = null,
        [property: Description("The number of an incident whose object it looks like.")] long? LikeIncident = null,
        [property: Description("The key of a track that it looks like.")] string? LikeTrack = null,
        int Limit = 48,
        int Skip = 0);

    internal sealed record Findings(
        IReadOnlyList<ListedTrack> Tracks,
        bool HasMore,
        [property: Description("All the labels that stored tracks have.")] IReadOnlyList<string> Labels) : Answer;
}
