using ChangeDetection.Activity;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Scanning;

namespace ChangeDetection.Cli;

/// <summary>Tells the user what a run found, and what it assumed.</summary>
internal static class DetectOutput
{
    private const int JsonVersion = 1;

    /// <summary>Returns the exit status.</summary>
    public static int Print(
        Batch batch, string folder, string? page, TimeZoneInfo? zone, bool asJson, ScanResult? scan = null)
    {
        Notes(batch).ToList().ForEach(Terminal.Note);
        Terminal.Warn(batch.Clips.SelectMany(clip => clip.Warnings.Select(warning => $"{clip.Source}: {warning}")));
        foreach (var error in batch.Errors)
        {
            Terminal.Error(error);
        }

        if (asJson)
        {
            var fields = new OrderedDictionary<string, object?>
            {
                ["formatVersion"] = JsonVersion,
                ["clips"] = batch.Clips,
                ["errors"] = batch.Errors,
                ["report"] = page,
                ["incidents"] = batch.Incidents.Select(incident => Describe(incident, folder)),
                ["recordings"] = batch.Recordings.Select(recording =>
                    recording.Clips.Select(clip => new { clip = clip.Result.NameIn(folder), clip.Offset })),
            };
            if (scan is not null)
            {
                fields["moments"] = scan.Moments.Select(moment => Describe(moment, folder));
                fields["models"] = scan.Cameras.Select(camera => camera.ModelPath);
            }

            Terminal.Json(fields);
        }
        else if (batch.Clips.Count > 0)
        {
            IncidentTable.Print(batch, folder, zone, scan?.Moments);
            foreach (var camera in scan?.Cameras ?? [])
            {
                Console.WriteLine($"For detect, update and watch, it kept {Terminal.Printable(camera.ModelPath!)}");
            }

            if (page is not null)
            {
                IncidentTable.PointTo(page);
            }
        }

        return batch.Errors.Count == 0 ? ExitStatus.Done : ExitStatus.Stopped;
    }

    private static IEnumerable<string> Notes(Batch batch)
    {
        if (batch.Skipped > 0)
        {
            yield return $"Skipped {Spoken.Count(batch.Skipped, "clip")} that an earlier run completed (see --force).";
        }

        if (batch.Recordings.Where(recording => recording.Clips.Count > 1).ToList() is { Count: > 0 } joined)
        {
            yield return $"Watched {Spoken.Count(joined.Sum(recording => recording.Clips.Count), "clip")} as "
                + $"{Spoken.Count(joined.Count, "continuous recording")} (see --separate).";
        }

        if (batch.Clips.Sum(clip => (long)clip.FramesPassedOver) is > 0 and var passed)
        {
            var frames = batch.Clips.Sum(clip => (long)clip.Frames);
            yield return FormattableString.Invariant($"Passed over {passed:N0} of {frames:N0} frames ")
                + $"({100 * passed / frames}%) without decoding them, as their packets showed no change "
                + "(see --every-frame).";
        }

        foreach (var (clock, count) in batch.Clips.Where(clip => clip.Clock is not null).CountBy(clip => clip.Clock!))
        {
            yield return $"Clock times of {Spoken.Count(count, "clip")}: {clock}.";
        }
    }

    private static object Describe(PlacedMoment placed, string folder) => new
    {
        clip = placed.Clip.Result.NameIn(folder),
        start = placed.Moment.Time,
        startTime = placed.ClockTime,
        peakScore = placed.Moment.Score,
        placed.Moment.Kind,
        placed.Moment.Reason,
    };

    private static object Describe(Incident incident, string folder) => new
    {
        incident = incident.Number,
        clip = incident.First.Clip.Result.NameIn(folder),
        incident.First.Event.Start,
        duration = Math.Round(incident.Duration, 6),
        incident.First.Event.StartTime,
        incident.PeakScore,
        incident.Lead.Event.Kind,
        incident.Lead.Event.Reason,
        incident.Label,
        incident.Rule,
    };
}
