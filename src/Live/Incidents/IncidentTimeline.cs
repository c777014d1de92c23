using ChangeDetection.Activity.Marks;
using ChangeDetection.Formats.Results;
using ChangeDetection.Live.Messages;
using ChangeDetection.Review.Evaluation;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Live.Incidents;

/// <summary>Puts a saved incident in the form of the report's timelines. A mark on it refers to its clip.</summary>
internal static class IncidentTimeline
{
    // A long incident's scores are thinned to so many.
    private const int MostPoints = 2000;

    /// <param name="end">Its last message.</param>
    /// <param name="output">The watch's folder.</param>
    /// <param name="statistics">The lanes to show; null for those that have scores.</param>
    /// <param name="zone">In which to show the time of day.</param>
    public static ReportRecording Of(Message end, string output, string[]? statistics, TimeZoneInfo zone)
    {
        var (number, start) = (end.Incident!.Value, end.ClipLead ?? 0);
        var folder = Path.GetFullPath(Path.Combine(output, IncidentStore.FolderOf(number)));
        var (finish, clip) = (start + (end.Duration ?? 0), Path.Combine(folder, IncidentStore.Clip));
        var scores = ScoresOf(Path.Combine(folder, ScoresFile.Name)) ?? Blank(Math.Max(finish, 1));
        var began = end.Time.AddSeconds(-end.Duration ?? 0);
        var (shown, boxes) = (Math.Min(finish, scores.Times[^1]), IncidentDetails.In(folder).Boxes);
        var target = end is { X: { } x, Y: { } y } && start <= shown ? new MarkTarget(start, x, y) : null;
        var incident = new ReportIncident(
            (int)number,
            end.Camera,
            start,
            finish,
            start,
            ClockText.Spoken(began, zone),
            end.Score ?? 1,
            [.. scores.Statistics.Where(column => column.Value.Max() >= 1).Select(column => column.Key)],
            end.Kind ?? "",
            end.Reason ?? "",
            [new(start, finish)],
            Address(IncidentStore.Thumbnail) ?? Address(IncidentStore.Snapshot),
            Address(IncidentStore.Clip) is { } video
                ? new(video, [new(0, Math.Max(finish, scores.Times[^1]), 0)])
                : null,
            [])
        {
            Spans = File.Exists(clip) ? [new(clip, Math.Max(0, start - 1), shown, target)] : [],
            Boxes = boxes,
            Label = end.Label,
            Rule = end.Rule,
        };
        var wall = ClockText.OnTheWall(began.AddSeconds(-start), zone) - DateTime.UnixEpoch;
        statistics ??= [.. ScoreTrace.StatisticsOf(scores)];
        return Timeline($"{end.Camera}, incident {number}", scores, statistics) with
        {
            Clock = [new(0, wall.TotalSeconds)],
            ClockSource = $"Times are in {zone.Id}",
            Incidents = [incident],
            IsLive = true,
        };

        string? Address(string name) =>
            File.Exists(Path.Combine(folder, name)) ? $"{IncidentStore.FolderOf(number)}/{name}" : null;
    }

    /// <summary>For a camera that has had no incident.</summary>
    public static ReportRecording Empty(string camera, string[] statistics) =>
        Timeline(camera, Blank(1), statistics) with { IsLive = true };

    private static ScoredClip Blank(double seconds) => new("", [0, seconds], [0, 0], [false, false]);

    private static ReportRecording Timeline(string name, ScoredClip scores, string[] statistics)
    {
        var trace = new ScoreTrace(statistics, framesPerPoint: 1 + (scores.Times.Length / MostPoints));
        trace.Add(scores, 0);
        return new ReportRecording(name, name, 1, IsTable: false, trace.End, [], [], null, [], [], trace);
    }

    // An incident that is open, or that a kill cut short, may have none, or a row that is not whole.
    private static ScoredClip? ScoresOf(string path)
    {
        try
        {
            return ResultsFolder.ReadScores(path, "") is { Times.Length: > 0 } scores ? scores : null;
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            return null;
        }
    }
}
