using ChangeDetection.Activity;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Batches;

namespace ChangeDetection.Cli;

/// <summary>Prints incidents as a short table.</summary>
internal static class IncidentTable
{
    private const int MostRows = 40;

    /// <param name="batch">The results.</param>
    /// <param name="folder">The output folder.</param>
    /// <param name="zone">In which to show the time of day; null for UTC.</param>
    /// <param name="moments">Those of a scan, whose incidents are listed by their peaks and not by their times.</param>
    public static void Print(
        Batch batch, string folder, TimeZoneInfo? zone = null, IReadOnlyList<PlacedMoment>? moments = null)
    {
        var (all, clips) = (batch.Incidents, batch.Clips);
        var shown = all.Index().OrderByDescending(row => row.Item.PeakScore).Take(MostRows)
            .OrderBy(row => moments is null ? row.Index : 0);
        string[][] rows =
        [
            ["Incident", "Time", "Clip", "Start", "Length", "Peak", "Kind", "Reason"],
            .. shown.Select(row => Row(row.Item, folder, zone)),
            .. (moments ?? []).Select(moment => Row(moment, folder, zone)),
        ];
        TextTable.Print(rows);
        var events = all.Count > 0 ? $" ({Spoken.Count(clips.Sum(clip => clip.Events.Count), "event")})" : "";
        var omitted = all.Count > MostRows ? $"; the {MostRows} strongest are shown" : "";
        Console.WriteLine(
            $"{Spoken.Count(all.Count, "incident")}{events} in {Spoken.Count(clips.Count, "clip")}{omitted}. "
            + $"Results are in {Terminal.Printable(clips.Count == 1 ? clips[0].Folder : folder)}");
    }

    public static void PointTo(string report) =>
        Console.WriteLine($"To review the incidents, open {Terminal.Printable(report)}");

    private static string[] Row(Incident incident, string folder, TimeZoneInfo? zone) =>
    [
        $"{incident.Number}",
        incident.First.Event.StartTime is { } time ? ClockText.Spoken(time, zone) : "",
        Terminal.Printable(incident.First.Clip.Result.NameIn(folder)),
        TextTable.Offset(incident.First.Event.Start),
        Spoken.Duration(incident.Duration),
        $"{incident.PeakScore:0.0}",
        incident.Lead.Event.Kind,
        Terminal.Printable(incident.Lead.Event.Reason),
    ];

    private static string[] Row(PlacedMoment placed, string folder, TimeZoneInfo? zone) =>
    [
        "-",
        placed.ClockTime is { } time ? ClockText.Spoken(time, zone) : "",
        Terminal.Printable(placed.Clip.Result.NameIn(folder)),
        TextTable.Offset(placed.Moment.Time),
        "",
        $"{Math.Min(placed.Moment.Score, 0.99):0.00}",
        placed.Moment.Kind,
        Terminal.Printable($"(under the threshold) {placed.Moment.Reason}"),
    ];
}
