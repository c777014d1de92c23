using System.ComponentModel;
using System.Globalization;
using ChangeDetection.Formats.Results;
using ChangeDetection.Server.Library;
using ChangeDetection.Server.Reviews;

namespace ChangeDetection.Server.Api;

/// <summary>An incident as the API gives it: a row of incidents.csv, and then what the page needs.</summary>
internal sealed record ListedIncident(
    [property: Description("Its number; null for a moment under the threshold.")] long? Incident,
    [property: Description("The folder of results in which it begins.")] string Clip,
    [property: Description("In seconds from the start of that clip.")] double Start,
    double Duration,
    [property: Description("ISO 8601, with Z if the zone is known; null with no clock.")] string? StartTime,
    double PeakScore,
    string Kind,
    string Reason,
    string? Label,
    string? Rule,
    string Camera,
    [property: Description("Null for a table of tracks.")] string? ClipUrl,
    string? ThumbnailUrl,
    [property: Description("Names it in addresses, as its number also does.")] string Id,
    [property: Description("The page that shows it.")] string Url,
    [property: Description("What a clock beside the camera showed.")] string? LocalTime,
    [property: Description("Whether a watch saved it, and so may delete it.")] bool Live,
    [property: Description("Whether it is still going on.")] bool Open,
    bool Reviewed,
    bool Kept,
    [property: Description("normal, abnormal or null.")] string? Mark)
{
    public static ListedIncident Of(ServedIncident incident, ReviewStore reviews)
    {
        var verdict = reviews[incident.Id];
        return new ListedIncident(
            incident.Number,
            incident.Clip,
            incident.Start,
            incident.Duration,
            ClockText.Iso(incident.StartTime),
            incident.PeakScore,
            incident.Kind,
            incident.Reason,
            incident.Label,
            incident.Rule,
            incident.Camera,
            incident.IsOfTable ? null : ClipOf(incident),
            incident.IsOfTable ? null : ThumbnailOf(incident.Id),
            incident.Id,
            $"/incidents/{incident.Id}",
            incident.Wall?.ToString("s", CultureInfo.InvariantCulture),
            incident is WatchedIncident,
            incident.IsOpen,
            verdict.IsReviewed,
            verdict.IsKept,
            verdict.Mark);
    }

    public static string ThumbnailOf(string id) => $"/api/incidents/{id}/thumbnail.jpg";

    // A browser holds on to a video by its address, and the clip of an open incident is only its beginning.
    public static string ClipOf(ServedIncident incident) =>
        $"/api/incidents/{incident.Id}/clip.mp4{(incident.IsOpen ? "?open" : "")}";
}
