using ChangeDetection.Formats.Tables;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Evaluation;
using ChangeDetection.Review.Overlay;

namespace ChangeDetection.Review.Report;

/// <summary>One input as the page knows it. Addresses are relative, so the folder of results can be moved.</summary>
internal sealed record ReportClip(
    string Name,
    string Source,
    bool IsTable,
    double Duration,
    string? Overlay,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<ReportClip.Event> Events,
    ScoreTrace Trace)
{
    private const int MostRoutes = 8;
    private const int MostRoutePoints = 40;

    /// <param name="folder">The clip's results.</param>
    /// <param name="scores">Its scores, named by the folder's path from the report.</param>
    /// <param name="trace">The same, packed.</param>
    /// <param name="media">Those of the run. Videos that it did not ask for may show another run's events.</param>
    public static ReportClip Read(string folder, ScoredClip scores, ScoreTrace trace, MediaChoice media)
    {
        var file = StoredEvents.Read(folder);
        return new ReportClip(
            scores.Name,
            file.Source,
            TrackTable.IsTable(file.Source),
            scores.Times.LastOrDefault(),
            Address(media.Overlay, OverlayFile.Name),
            file.Warnings,
            [.. file.Events.Select(Describe)],
            trace);

        string? Address(bool wasAsked, string name) => wasAsked && File.Exists(Path.Combine(folder, name))
            ? string.Join('/', $"{scores.Name}/{name}".Split('/').Select(Uri.EscapeDataString))
            : null;

        Event Describe(StoredEvents.Event found, int index)
        {
            var video = Address(
                media.Clips, $"{EventClips.FolderName}/{EventFolder.FileName(index, EventClips.Extension)}");
            var thumbnail = Address(
                media.Thumbnails, $"{Thumbnails.FolderName}/{EventFolder.FileName(index, Thumbnails.Extension)}");
            return new Event(
                found.Start,
                found.End,
                found.EstimatedOnset,
                found.PeakScore,
                found.Detectors,
                found.Reason,
                thumbnail,
                video is null ? null : Span(video, found, scores.Times),
                thumbnail is null ? Routes(found) : []);
        }
    }

    private static Video Span(string address, StoredEvents.Event found, double[] times)
    {
        var at = Array.BinarySearch(times, found.Start - EventClips.Margin);
        var first = times.ElementAtOrDefault(at < 0 ? ~at : at);
        return new Video(address, first, found.End + EventClips.Margin);
    }

    /// <summary>Where the objects most blamed went during an event. It stands in for a table's pictures.</summary>
    private static Route[] Routes(StoredEvents.Event found) =>
    [
        .. found.Boxes.GroupBy(box => box.Id, (_, boxes) => boxes.ToArray())
            .OrderByDescending(boxes => boxes.Length)
            .Take(MostRoutes)
            .Select(boxes => new Route(boxes[0].Id,
            [
                .. boxes.Chunk(1 + (boxes.Length / MostRoutePoints)).Select(run => run[^1]).Prepend(boxes[0])
                    .Select(box => new[] { box.X + (box.Width / 2), box.Y + (box.Height / 2) }),
            ])),
    ];

    public sealed record Event(
        double Start,
        double End,
        double Onset,
        double Peak,
        IReadOnlyList<string> Detectors,
        string Reason,
        string? Thumbnail,
        Video? Video,
        IReadOnlyList<Route> Routes);

    /// <summary>An event's clip, and the times in the recording that it spans.</summary>
    public sealed record Video(string Address, double From, double To);

    public sealed record Route(int Id, double[][] Points);
}
