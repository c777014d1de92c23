using ChangeDetection.Activity.Marks;
using ChangeDetection.Formats.Results;
using ChangeDetection.Live.Messages;
using ChangeDetection.Review.Evaluation;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Live.Incidents;

/// <summary>Puts a saved incident in the form of the report's timelines. A mark on it refers to its clip.</summary>
internal static class IncidentTimeline
{
    public static ReportRecording Of(Message end, IncidentStore store, string[] statistics)
    {
        var (number, start) = (end.Incident!.Value, end.ClipLead ?? 0);
        var (finish, clip) = (start + (end.Duration ?? 0), Path.GetFullPath(store.PathOf(number, IncidentStore.Clip)));
        var scores = ScoresOf(store.PathOf(number, ScoresFile.Name))
            ?? Blank(Math.Clamp(finish, 1, IncidentClip.Longest));
        var began = end.Time.AddSeconds(-end.Duration ?? 0);
        var shown = Math.Min(finish, scores.Times[^1]);
        var target = end is { X: { } x, Y: { } y } && start <= shown ? new MarkTarget(start, x, y) : null;
        var incident = new ReportIncident(
            (int)number,
            end.Camera,
            start,
            finish,
            start,
            ClockText.Spoken(began, TimeZoneInfo.Local),
            end.Score ?? 1,
            [.. scores.Statistics.Where(column => column.Value.Max() >= 1).Select(column => column.Key)],
            end.Kind ?? "",
            end.Reason ?? "",
            [new(start, finish)],
            Address(IncidentStore.Snapshot),
            Address(IncidentStore.Clip) is { } video ? new(video, [new(0, scores.Times[^1], 0)]) : null,
            [])
        {
            Spans = File.Exists(clip) ? [new(clip, Math.Max(0, start - 1), shown, target)] : [],
        };
        var wall = ClockText.OnTheWall(began.AddSeconds(-start), TimeZoneInfo.Local) - DateTime.UnixEpoch;
        return Timeline($"{end.Camera}, incident {number}", scores, statistics) with
        {
            Clock = [new(0, wall.TotalSeconds)],
            ClockSource = $"Times are in {TimeZoneInfo.Local.Id}",
            Incidents = [incident],
        };

        string? Address(string name) =>
            File.Exists(store.PathOf(number, name)) ? $"{IncidentStore.FolderOf(number)}/{name}" : null;
    }

    /// <summary>For a camera that has had no incident.</summary>
    public static ReportRecording Empty(string camera, string[] statistics) => Timeline(camera, Blank(1), statistics);

    private static ScoredClip Blank(double seconds) => new("", [0, seconds], [0, 0], [false, false]);

    private static ReportRecording Timeline(string name, ScoredClip scores, string[] statistics)
    {
        var trace = new ScoreTrace(statistics, framesPerPoint: 1);
        trace.Add(scores, 0);
        return new ReportRecording(name, name, 1, IsTable: false, trace.End, [], [], null, [], [], trace);
    }

    // An incident that a kill cut short has none.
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
