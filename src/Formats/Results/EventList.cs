using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Formats.Results;

/// <summary>Writes events.csv, a row for each event of a run. Each clip's events file states the version.</summary>
internal static class EventList
{
    public const string Name = "events.csv";

    private const string Digits = "0.######";

    private static readonly string[] FirstHeader =
    [
        "clip", "source", "event", "firstFrame", "lastFrame", "start", "end", "estimatedOnset", "peakScore",
        "detectors", "reason",
    ];

    private static readonly string[] Header =
        [.. FirstHeader, "incident", "kind", "startTime", "endTime", "label", "rule"];

    public static void Write(string root, IEnumerable<ClipResult> clips) =>
        PendingFile.Write(Path.Combine(root, Name), stream =>
        {
            using var table = new TableWriter(stream, Header);
            foreach (var clip in clips)
            {
                var name = clip.NameIn(root);
                foreach (var (index, found) in clip.Events.Index())
                {
                    table.Add(name).Add(clip.Source).Add(index + 1).Add(found.FirstFrame).Add(found.LastFrame);
                    table.Add(found.Start, Digits).Add(found.End, Digits).Add(found.EstimatedOnset, Digits);
                    table.Add(found.PeakScore, Digits).Add(string.Join(' ', found.Detectors)).Add(found.Reason);
                    table.Add(found.Incident).Add(found.Kind);
                    table.Add(ClockText.Iso(found.StartTime) ?? "").Add(ClockText.Iso(found.EndTime) ?? "");
                    table.Add(found.Label ?? "").Add(found.Rule ?? "").EndRow();
                }
            }
        });

    /// <summary>Whether a file is such a list, even after a spreadsheet has saved it with other separators.</summary>
    public static bool IsOne(string path) =>
        Path.GetFileName(path) == Name
        && FileHead.Of(path) is var head
        && FirstHeader.All(column => head.Contains(column, StringComparison.Ordinal));
}
