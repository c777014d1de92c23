using System.Globalization;
using System.Text.Json;

namespace ChangeDetection.Review.Evaluation;

/// <summary>Lays out an <see cref="AccuracyReport"/> for people or for scripts.</summary>
internal static class AccuracyText
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    public static string ToJson(AccuracyReport report) => JsonSerializer.Serialize(report, Json);

    public static string ToTables(AccuracyReport report) => string.Join(
        "\n\n", Align(ClipRows(report), numbers: true), Align(RankingRows(report), numbers: true), Summary(report));

    private static IEnumerable<string[]> ClipRows(AccuracyReport report)
    {
        string[] boxHeading = report.Boxes is null ? [] : ["Boxes on object"];
        yield return
        [
            "Clip", "Frames", "AUC", "Events found", "Delay (s)", "Normal in alarm", "False alarms", "False incidents",
            .. boxHeading,
        ];
        foreach (var clip in report.Clips)
        {
            yield return
            [
                string.Concat(clip.Clip.Select(letter => char.IsControl(letter) ? '?' : letter)),
                $"{clip.Frames}",
                Show(clip.Auc, "0.000"),
                $"{clip.EventsFound}/{clip.Events}",
                Show(clip.EventsFound > 0 ? clip.DelaySeconds.Average() : null, "0.0"),
                $"{clip.NormalFramesInAlarm}/{clip.NormalFrames}",
                $"{clip.FalseAlarms}",
                $"{clip.FalseIncidents}",
                .. boxHeading.Select(_ => clip.Boxes is { } boxes ? $"{boxes.OnObject}/{boxes.Judged}" : "-"),
            ];
        }
    }

    private static IEnumerable<string[]> RankingRows(AccuracyReport report)
    {
        yield return ["Column", "Pooled AUC", $"Mean AUC of {report.Score.ClipsInMean} clip(s)", "Equal error rate"];
        foreach (var (name, rank) in report.Statistics.Prepend(new("score", report.Score)))
        {
            yield return
                [name, Show(rank.PooledAuc, "0.0000"), Show(rank.MeanAuc, "0.0000"), Show(rank.EqualErrorRate, "0.0%")];
        }
    }

    private static string Summary(AccuracyReport report)
    {
        List<string[]> rows =
        [
            ["Events found", $"{report.EventsFound} of {report.Events}"],
            ["Clips found", $"{report.ClipsFound} of {report.AbnormalClips}"],
            [
                "Normal frames in alarm",
                $"{Show(report.ShareOfNormalFramesInAlarm, "0.00%")} "
                    + $"({report.NormalFramesInAlarm} of {report.NormalFrames})",
            ],
            [
                "False alarms per hour",
                $"{Show(report.FalseAlarmsPerHour, "0.0")} "
                    + $"({report.FalseAlarms} in {Show(report.NormalSeconds, "0")} s of normal footage)",
            ],
            [
                "False incidents per hour",
                $"{Show(report.FalseIncidentsPerHour, "0.0")} "
                    + $"({report.FalseIncidents} of {report.Incidents} raised, from {report.Alarms} alarm event(s))",
            ],
            [
                "Detection delay (s)",
                $"median {Show(report.MedianDelaySeconds, "0.00")}, mean {Show(report.MeanDelaySeconds, "0.00")}",
            ],
        ];
        if (report.Boxes is not { } boxes)
        {
            return Align(rows, numbers: false);
        }

        rows.Add(
        [
            "Boxes on the object",
            $"{Show(boxes.Share, "0.0%")} ({boxes.OnObject} of {boxes.Judged} in frames with a true box; "
                + $"{boxes.InOtherFrames} more in other frames)",
        ]);
        return $"{Align(rows, numbers: false)}\n\n{BoxAccuracy.Rule}";
    }

    private static string Show(double? value, string format) =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? "-";

    private static string Align(IEnumerable<string[]> table, bool numbers)
    {
        var rows = table.ToList();
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        string Pad(string cell, int column) =>
            numbers && column > 0 ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]);
        return string.Join('\n', rows.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd()));
    }
}
