using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Evaluation;
using ChangeDetection.Review.Overlay;

namespace ChangeDetection.Review.Report;

/// <summary>
/// One timeline of the page: a recording, of one file or of thousands. Times are in seconds from its start, and
/// addresses are relative, so the folder of results can be moved.
/// </summary>
internal sealed record ReportRecording(
    string Name,
    string Source,
    int Files,
    bool IsTable,
    double Duration,
    IReadOnlyList<ReportRecording.Overlay> Overlays,
    IReadOnlyList<ReportRecording.WallTime> Clock,
    string? ClockSource,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<ReportIncident> Incidents,
    ScoreTrace Trace)
{
    // In seconds. Names are no more exact than this, so the clock is restated only when it is further out.
    private const double ClockSlack = 1.5;

    /// <summary>The position of its camera among the report's.</summary>
    public int Camera { get; init; }

    /// <summary>What is listed though it raised no alarm.</summary>
    public IReadOnlyList<ReportIncident> Moments { get; init; } = [];

    /// <summary>Where the timeline begins, which is after 0 if it shows only some of the recording's files.</summary>
    public double Start { get; init; }

    /// <summary>Whether it is one incident's clip from a watch, with nothing drawn on it.</summary>
    public bool IsLive { get; init; }

    /// <summary>Reads one file's scores at a time, since a day's would not fit in memory.</summary>
    /// <param name="recording">Its results.</param>
    /// <param name="shown">Consecutive files of it.</param>
    /// <param name="incidents">Those of its incidents that are to be shown.</param>
    /// <param name="run">What the page is of.</param>
    /// <param name="trace">It is filled with the scores.</param>
    /// <param name="scoresOf">Reads a file's scores.</param>
    public static ReportRecording Read(
        RecordingResult recording,
        IReadOnlyList<PlacedClip> shown,
        IReadOnlyList<Incident> incidents,
        ReportRun run,
        ScoreTrace trace,
        Func<ClipResult, ScoredClip> scoresOf)
    {
        var filmStarts = Fill(trace, shown, incidents, scoresOf);
        var (first, last) = (shown[0].Result, shown[^1].Result);
        var source = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(first.Source)));
        var name = first == last ? first.NameIn(run.Root) : $"{first.NameIn(run.Root)} to {last.NameIn(run.Root)}";
        return new ReportRecording(
            name,
            first == last ? source : name,
            shown.Count,
            TrackTable.IsTable(source),
            trace.End,
            [
                .. from clip in shown
                   let address = run.Address(run.Media.Overlay, clip.Result, OverlayFile.Name)
                   where address is not null
                   select new Overlay(address, clip.Offset),
            ],
            WallTimes(shown, run.Zone),
            first.StartTime is { } start ? $"{run.ZoneOf(start)}; read from {first.Clock}" : null,
            [
                .. WarningSummary.Of(shown.SelectMany(clip =>
                    clip.Result.Warnings.Select(text => $"{clip.Result.NameIn(run.Root)}: {text}"))),
            ],
            ReportIncident.All(incidents, recording, run, from => filmStarts.GetValueOrDefault(from, from)),
            trace)
        {
            Start = shown[0].Offset,
            Moments =
            [
                .. run.Moments.Where(moment => shown.Contains(moment.Clip))
                    .Select(moment => ReportIncident.Of(moment, recording, run)),
            ],
        };
    }

    /// <summary>Returns, for the start of each span of an incident's clip, the time of the first frame in it.</summary>
    private static Dictionary<double, double> Fill(
        ScoreTrace trace,
        IReadOnlyList<PlacedClip> clips,
        IReadOnlyList<Incident> incidents,
        Func<ClipResult, ScoredClip> scoresOf)
    {
        var starts = incidents.SelectMany(IncidentFilm.SpansOf).Select(span => span.From);
        var wanted = new Queue<double>(
            starts.Where(from => clips[0].Offset == 0 || from >= clips[0].Offset).Distinct().Order());
        var filmStarts = new Dictionary<double, double>();
        foreach (var (clip, offset) in clips)
        {
            var scores = scoresOf(clip);
            trace.Add(scores, offset);
            foreach (var time in scores.Times)
            {
                while (wanted.TryPeek(out var from) && from <= offset + time)
                {
                    filmStarts[wanted.Dequeue()] = offset + time;
                }
            }
        }

        return filmStarts;
    }

    private static List<WallTime> WallTimes(IReadOnlyList<PlacedClip> clips, TimeZoneInfo? zone)
    {
        var times = new List<WallTime>();
        foreach (var (result, offset) in clips.Where(clip => clip.Result.StartTime is not null))
        {
            var seconds = (ClockText.OnTheWall(result.StartTime!.Value, zone) - DateTime.UnixEpoch).TotalSeconds;
            if (times is not [.., var last] || Math.Abs(seconds - last.Seconds - (offset - last.At)) > ClockSlack)
            {
                times.Add(new WallTime(offset, seconds));
            }
        }

        return times;
    }

    /// <summary>One file's overlay, and the time at which it begins.</summary>
    public sealed record Overlay(string Address, double From);

    /// <summary>From a time on, the clock on the wall: in seconds since 1970, as though it showed UTC.</summary>
    public sealed record WallTime(double At, double Seconds);
}
