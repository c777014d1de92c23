using ChangeDetection.Activity;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Cli;

/// <summary>Prints events as a short table.</summary>
internal static class EventTable
{
    private const int MostRows = 40;

    public static void Print(IReadOnlyList<ClipResult> clips, string folder, string? report = null)
    {
        var all = clips.SelectMany(clip => clip.Events.Select(found => (Clip: clip, Event: found))).ToList();
        var shown = all.Index().OrderByDescending(row => row.Item.Event.PeakScore)
            .Take(MostRows).OrderBy(row => row.Index);
        string[][] rows =
        [
            ["Clip", "Start", "Length", "Peak", "Detectors", "Reason"],
            .. shown.Select(row => Row(Path.GetRelativePath(folder, row.Item.Clip.Folder), row.Item.Event)),
        ];
        if (all.Count > 0)
        {
            var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
            foreach (var row in rows)
            {
                var cells = row.Select((cell, column) => cell.PadRight(widths[column]));
                Console.WriteLine(string.Join("  ", cells).TrimEnd());
            }

            Console.WriteLine();
        }

        var omitted = all.Count > MostRows ? $" (the {MostRows} strongest are shown)" : "";
        Console.WriteLine(
            $"{Spoken.Count(all.Count, "event")} in {Spoken.Count(clips.Count, "clip")}{omitted}. Results are in "
            + Terminal.Printable(clips.Count == 1 ? clips[0].Folder : folder));
        if (report is not null)
        {
            PointTo(report);
        }
    }

    public static void PointTo(string report) =>
        Console.WriteLine($"To review the events, open {Terminal.Printable(report)}");

    private static string[] Row(string clip, AbnormalEvent found) =>
    [
        Terminal.Printable(clip),
        Clock(TimeSpan.FromSeconds(Math.Round(found.Start, 1))),
        Spoken.Duration(found.End - found.Start),
        $"{found.PeakScore:0.0}",
        string.Join(' ', found.Detectors),
        Terminal.Printable(found.Reason),
    ];

    private static string Clock(TimeSpan time) =>
        time.TotalHours >= 1 ? $"{(int)time.TotalHours}:{time:mm\\:ss\\.f}" : $"{time:m\\:ss\\.f}";
}
