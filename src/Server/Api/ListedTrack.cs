using System.ComponentModel;
using System.Globalization;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Search;

namespace ChangeDetection.Server.Api;

/// <summary>A stored track as the API gives it.</summary>
internal sealed record ListedTrack(
    [property: Description("Names it in addresses, until the index is built again.")] string Key,
    int Id,
    string Camera,
    string? Source,
    double Start,
    double End,
    string? StartTime,
    [property: Description("What a clock beside the camera showed.")] string? LocalTime,
    string? Label,
    double PeakScore,
    [property: Description("The numbers of its incidents.")] IReadOnlyList<long> Incidents,
    [property: Description("Where it stood, in fractions of the view.")] IReadOnlyList<double[]> Path,
    [property: Description("In a search by likeness: higher is more alike.")] double? Likeness,
    string? ThumbnailUrl,
    [property: Description("Null if its footage is not there, as for a stream.")] string? ClipUrl)
{
    public static ListedTrack Of(FoundTrack track, ServedFolder folder)
    {
        var key = track.Key.ToString(CultureInfo.InvariantCulture);
        return new ListedTrack(
            key,
            track.Id,
            track.Camera,
            track.Source,
            track.Start,
            track.End,
            ClockText.Iso(track.StartTime),
            track.StartTime is { } time
                ? ClockText.OnTheWall(time, folder.Cameras.ZoneOf(track.Camera))
                    .ToString("s", CultureInfo.InvariantCulture)
                : null,
            track.Label,
            track.PeakScore,
            track.Incidents,
            [.. track.Path.Select(point => new[] { Math.Round(point.X, 4), Math.Round(point.Y, 4) })],
            track.Likeness,
            track.HasThumbnail ? $"/api/tracks/{key}/thumbnail.jpg" : null,
            HasFootage(track) ? $"/api/tracks/{key}/clip.mp4" : null);
    }

    public static bool HasFootage(FoundTrack track) =>
        track is { Clip: not null, Source: { } source } && System.IO.Path.Exists(source) && !Input.At(source).IsTable;
}
