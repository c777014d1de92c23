using ChangeDetection.Activity;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Pipeline.Search;

namespace ChangeDetection.Cli;

/// <summary>Shows what a search has found.</summary>
internal sealed class FindOutput(string folder, TrackQuery query, Found found)
{
    private const int JsonVersion = 1;

    private readonly Dictionary<long, string> _videos = [];
    private readonly CameraList _cameras = CameraList.In(folder);

    /// <summary>
    /// Cuts the videos, and returns the exit status. One that cannot be cut does not stop the others.
    /// </summary>
    public int Cut(TrackClips clips, string output)
    {
        var faults = Work.Run("Cutting", (progress, cancel) =>
        {
            var causes = new List<string>();
            foreach (var (i, track) in found.Tracks.Index())
            {
                try
                {
                    _videos[track.Key] = clips.Cut(track, output, cancel);
                }
                catch (Exception error) when (ExitStatus.IsInputOrEnvironment(error) && !cancel.IsCancellationRequested)
                {
                    causes.Add(error.Message.TrimEnd('.'));
                }

                progress.Report((i + 1.0) / found.Tracks.Count);
            }

            return causes;
        });
        foreach (var (cause, count) in faults.CountBy(cause => cause))
        {
            Terminal.Error($"No video was cut of {Spoken.Count(count, "track")}: {cause}.");
        }

        return faults.Count == 0 ? ExitStatus.Done : ExitStatus.Stopped;
    }

    public void Print(bool asJson)
    {
        if (found.HasMore && query.LikeIncident is null)
        {
            Terminal.Note($"There are more than these {query.Limit}. Narrow the search, or raise --limit.");
        }

        if (asJson)
        {
            Terminal.Json(
                new { formatVersion = JsonVersion, tracks = found.Tracks.Select(Describe), more = found.HasMore });
            return;
        }

        string[] headings =
            ["Time", "Camera", "Clip", "Start", "Length", "Id", "Label", "Peak", "Incident", "Likeness"];
        var last = query.Condition.Crosses is null ? "In zone" : "Crossed";
        TextTable.Print([[.. headings, last], .. found.Tracks.Select(Row)]);
        var count = found.Tracks.Sum(track => track.Visits.Count);
        var visits = query.Condition.Crosses is not null ? $", {Spoken.Count(count, "crossing")}"
            : query.Condition.In is not null ? $", {Spoken.Count(count, "visit")}"
            : "";
        var videos = _videos.Count > 0 ? $" Videos are in {Path.GetDirectoryName(_videos.Values.First())}" : "";
        Console.WriteLine($"{Spoken.Count(found.Tracks.Count, "track")}{visits}.{Terminal.Printable(videos)}");
    }

    private string[] Row(FoundTrack track) =>
    [
        track.StartTime is { } time
            ? ClockText.Spoken(
                time, Zones.Find(query.TimeZone ?? _cameras.Cameras.GetValueOrDefault(track.Camera)?.TimeZone))
            : "",
        Terminal.Printable(track.Camera),
        Terminal.Printable(track.Clip ?? ""),
        track.Clip is null ? "" : TextTable.Offset(track.Start),
        Spoken.Duration(track.End - track.Start),
        $"{track.Id}",
        Terminal.Printable(track.Label ?? ""),
        $"{track.PeakScore:0.0}",
        string.Join(", ", track.Incidents),
        $"{track.Likeness:0.00}",
        (query.Condition.Crosses ?? query.Condition.In) is null ? "" : string.Join(", ", track.Visits.Select(visit =>
            visit.Direction?.ToString().ToLowerInvariant() ?? Spoken.Duration(visit.End - visit.Start))),
    ];

    private object Describe(FoundTrack track) => new
    {
        track.Id,
        track.Ids,
        track.Camera,
        track.Source,
        track.Clip,
        track.Start,
        track.End,
        track.StartTime,
        track.EndTime,
        track.Label,
        track.PeakScore,
        track.Incidents,
        track.Likeness,
        visits = track.Visits.Select(visit => new
        {
            start = Math.Round(visit.Start, 3),
            end = Math.Round(visit.End, 3),
            direction = visit.Direction?.ToString().ToLowerInvariant(),
        }),
        path = (track.File.View is null ? [] : track.Path).Select(TracksFile.ToNumbers),
        video = _videos.GetValueOrDefault(track.Key),
    };
}
