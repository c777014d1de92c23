using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Tables;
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

    /// <param name="recording">Its results.</param>
    /// <param name="run">What the page is of.</param>
    /// <param name="trace">Its scores, packed.</param>
    /// <param name="filmStarts">For the start of each span of a clip, the time of the first frame from then on.</param>
    public static ReportRecording Of(
        RecordingResult recording, ReportRun run, ScoreTrace trace, Func<double, double> filmStarts)
    {
        var (first, last) = (recording.Clips[0].Result, recording.Clips[^1].Result);
        var source = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(first.Source)));
        var name = first == last ? first.NameIn(run.Root) : $"{first.NameIn(run.Root)} to {last.NameIn(run.Root)}";
        return new ReportRecording(
            name,
            first == last ? source : name,
            recording.Clips.Count,
            TrackTable.IsTable(source),
            trace.End,
            [
                .. from clip in recording.Clips
                   let address = run.Address(run.Media.Overlay, clip.Result, OverlayFile.Name)
                   where address is not null
                   select new Overlay(address, clip.Offset),
            ],
            WallTimes(recording, run.Zone),
            first.StartTime is { } start ? $"{run.ZoneOf(start)}; read from {first.Clock}" : null,
            [
                .. WarningSummary.Of(recording.Clips.SelectMany(clip =>
                    clip.Result.Warnings.Select(text => $"{clip.Result.NameIn(run.Root)}: {text}"))),
            ],
            ReportIncident.All(recording, run, filmStarts),
            trace)
        {
            Moments =
            [
                .. run.Moments.Where(moment => recording.Clips.Contains(moment.Clip))
                    .Select(moment => ReportIncident.Of(moment, recording, run)),
            ],
        };
    }

    private static List<WallTime> WallTimes(RecordingResult recording, TimeZoneInfo? zone)
    {
        var times = new List<WallTime>();
        foreach (var (result, offset) in recording.Clips.Where(clip => clip.Result.StartTime is not null))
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
