using System.ComponentModel;
using System.Globalization;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Report;
using ChangeDetection.Server.Access;
using ChangeDetection.Server.Library;
using Microsoft.AspNetCore.Routing;

namespace ChangeDetection.Server.Api;

/// <summary>Lists, counts and describes incidents.</summary>
internal static class IncidentEndpoints
{
    private const int UsualLimit = 100;
    private const int MostLimit = 1000;

    public static void Map(IEndpointRouteBuilder api)
    {
        var group = api.MapGroup("").WithTags("Incidents");
        group.MapGet("/incidents", List).WithName("listIncidents").WithSummary("Lists incidents, a page at a time.");
        group.MapGet("/incidents/{id}", Describe).WithName("getIncident").WithSummary("Gives one incident.");
        group.MapGet("/overview", Count).WithName("getOverview").WithSummary("Counts incidents by time and by name.");
        group.MapGet("/status", StatusOf).WithName("getStatus")
            .WithSummary("Tells cheaply whether anything has changed.");

        // Its form is that of the report's content, which is not an interface.
        api.MapGet("/incidents/{id}/timeline", TimelineOf).ExcludeFromDescription();
    }

    private static IncidentPage List(
        ServedFolder folder,
        HttpRequest request,
        [AsParameters] IncidentFilter filter,
        [Description("newest (the default) or strongest.")] string? order,
        [Description("From 1 to 1000; 100 by default.")] int? limit,
        [Description("Where the page before ended. Its 'next' has this.")] string? after)
    {
        var shelf = folder.Library.Now;
        var (all, isByScore) = order switch
        {
            null or "newest" => (shelf.Newest, false),
            "strongest" => (shelf.Strongest, true),
            _ => throw RefusalException.Wrong("'order' is newest or strongest."),
        };
        var most = limit is < 1 or > MostLimit
            ? throw RefusalException.Wrong($"'limit' is from 1 to {MostLimit}.")
            : limit ?? UsualLimit;
        var passing = Array.FindAll(all, incident => filter.Passes(incident, folder.Reviews));
        var page = passing.SkipWhile(IsUpTo(after, isByScore)).Take(most).ToList();
        var next = page is [.., var last] && last != passing[^1]
            ? request.Path + QueryString.Create(request.Query.Where(pair => pair.Key != "after"))
                .Add("after", PlaceOf(last))
            : null;
        return new(
            page.ConvertAll(each => ListedIncident.Of(each, folder.Reviews)), passing.Length, next, shelf.Version);
    }

    // A page ends at a place in the order, so that incidents that come or go meanwhile do not shift the next.
    private static string PlaceOf(ServedIncident incident) =>
        FormattableString.Invariant($"{incident.PeakScore:R}_{incident.Order}_{incident.Id}");

    private static Func<ServedIncident, bool> IsUpTo(string? place, bool isByScore) =>
        place is null ? _ => false
        : place.Split('_') is [var peak, var ticks, var id]
            && double.TryParse(peak, CultureInfo.InvariantCulture, out var score)
            && long.TryParse(ticks, CultureInfo.InvariantCulture, out var order)
            ? incident => isByScore && incident.PeakScore != score ? incident.PeakScore > score
                : incident.Order != order ? incident.Order > order
                : string.CompareOrdinal(incident.Id, id) >= 0
        : throw RefusalException.Wrong("'after' must be as an earlier page gave it.");

    private static OneIncident Describe(ServedFolder folder, string id) =>
        new(ListedIncident.Of(folder.Library.Find(id), folder.Reviews));

    private static Overview Count(ServedFolder folder, [AsParameters] IncidentFilter filter)
    {
        var (shelf, anyTime) = (folder.Library.Now, filter with { Day = null, Hour = null });
        var (days, hours) =
            (new Dictionary<DateOnly, Tally>(), Enumerable.Range(0, 24).Select(_ => new Tally()).ToArray());
        foreach (var incident in shelf.Newest)
        {
            if (incident.Wall is { } wall && anyTime.Passes(incident, folder.Reviews))
            {
                var (day, isReviewed) = (DateOnly.FromDateTime(wall), folder.Reviews[incident.Id].IsReviewed);
                (days.TryGetValue(day, out var tally) ? tally : days[day] = new Tally()).Add(isReviewed);
                (day == filter.Day ? hours[wall.Hour] : null)?.Add(isReviewed);
            }
        }

        return new Overview(
            new(days), filter.Day is null ? [] : hours, folder.CameraNames(), shelf.Kinds, shelf.Labels, shelf.Rules);
    }

    private static Status StatusOf(ServedFolder folder, PasswordGate gate) => new(
        Path.GetFileName(folder.Library.Root),
        FormattableString.Invariant($"{Environment.ProcessId}.{folder.Library.Now.Version}.{folder.Reviews.Version}"),
        folder.Library.Now.IsComplete,
        gate.IsNeeded);

    private static ReportRecording TimelineOf(ServedFolder folder, string id)
    {
        var incident = folder.Library.Find(id);
        var timeline = incident.Timeline();
        return timeline with
        {
            Overlays =
            [
                .. timeline.Overlays.Select(
                    (each, i) => each with { Address = $"/api/incidents/{incident.Id}/overlays/{i}" }),
            ],
            Incidents = [.. timeline.Incidents.Select(WithClip)],
            Moments = [.. timeline.Moments.Select(WithClip)],
        };

        ReportIncident WithClip(ReportIncident shown)
        {
            shown = shown with { Thumbnail = shown.Thumbnail is null ? null : ListedIncident.ThumbnailOf(shown.Id!) };
            if (folder.Library.WithId(shown.Id!) is not { IsOfTable: false } own || timeline.Overlays.Count > 0)
            {
                return shown;
            }

            var address = ListedIncident.ClipOf(own);
            if (shown.Video is { } video && folder.Media.IsServed(own.ClipFile))
            {
                return shown with { Video = video with { Address = address } };
            }

            var from = own is WatchedIncident ? 0 : own.Footage().Where(part => Path.Exists(part.Path))
                .Select(part => part.Offset + part.From).FirstOrDefault();
            return Path.Exists(own is WatchedIncident ? own.ClipFile : own.Stretch.Source)
                ? shown with { Video = new(address, [new(from, shown.End + IncidentFilm.Margin, 0)]), IsPlain = true }
                : shown with { Note = $"It has no clip, and its footage is no longer at {own.Stretch.Source}." };
        }
    }

    internal sealed record IncidentPage(
        IReadOnlyList<ListedIncident> Incidents,
        [property: Description("How many pass the filters.")] int Total,
        [property: Description("The address of the next page; null on the last.")] string? Next,
        [property: Description("Rises when incidents come or go.")] long Version) : Answer;

    internal sealed record OneIncident(ListedIncident Incident) : Answer;

    internal sealed record Overview(
        [property: Description("The days that have incidents that pass the other filters.")]
        SortedDictionary<DateOnly, Tally> Days,
        [property: Description("The 24 hours of the day that was asked for.")] IReadOnlyList<Tally> Hours,
        IReadOnlyList<string> Cameras,
        IReadOnlyList<string> Kinds,
        IReadOnlyList<string> Labels,
        IReadOnlyList<string> Rules) : Answer;

    internal sealed record Status(
        string Folder,
        [property: Description("Differs after any change to incidents or to what was said of them.")] string Stamp,
        [property: Description("False while older incidents are still being read.")] bool Complete,
        bool HasPassword) : Answer;

    internal sealed class Tally
    {
        public int Incidents { get; private set; }

        public int Unreviewed { get; private set; }

        public void Add(bool isReviewed) =>
            (Incidents, Unreviewed) = (Incidents + 1, Unreviewed + (isReviewed ? 0 : 1));
    }
}
