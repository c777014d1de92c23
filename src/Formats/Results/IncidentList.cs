using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Formats.Results;

/// <summary>Writes incidents.csv, a row for each incident. Each clip's events file states the version.</summary>
internal static class IncidentList
{
    public const string Name = "incidents.csv";

    private const string Digits = "0.######";

    private static readonly string[] FirstHeader =
        ["incident", "clip", "start", "duration", "startTime", "peakScore", "kind", "reason"];

    public static void Write(string root, IEnumerable<Incident> incidents) =>
        PendingFile.Write(Path.Combine(root, Name), stream =>
        {
            using var table = new TableWriter(stream, [.. FirstHeader, "label", "rule"]);
            foreach (var incident in incidents)
            {
                var (first, lead) = (incident.First, incident.Lead.Event);
                table.Add(incident.Number).Add(first.Clip.Result.NameIn(root)).Add(first.Event.Start, Digits);
                table.Add(incident.Duration, Digits).Add(ClockText.Iso(first.Event.StartTime) ?? "");
                table.Add(incident.PeakScore, Digits).Add(lead.Kind).Add(lead.Reason);
                table.Add(incident.Label ?? "").Add(incident.Rule ?? "").EndRow();
            }
        });

    /// <summary>Whether a file is such a list, even after a spreadsheet has saved it with other separators.</summary>
    public static bool IsOne(string path) =>
        Path.GetFileName(path) == Name
        && FileHead.Of(path) is var head
        && FirstHeader.All(column => head.Contains(column, StringComparison.Ordinal));
}
