using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline.Resuming;
using ChangeDetection.Pipeline.Training;

namespace ChangeDetection.Pipeline.Updating;

/// <summary>
/// An incident that new marks silence, wholly or in part. Times are in seconds from the start of its file.
/// </summary>
/// <param name="Source">The file in which it begins.</param>
/// <param name="Start">When.</param>
/// <param name="Reason">What was abnormal.</param>
/// <param name="Seconds">For how long it was in alarm.</param>
/// <param name="Left">For how long it still is.</param>
internal sealed record SilencedIncident(string Source, double Start, string Reason, double Seconds, double Left);

/// <summary>Finds which earlier incidents new marks would silence, by judging their footage with and without.</summary>
internal static class SilencedIncidents
{
    // Each costs a minute of footage to watch again.
    private const int MostEvents = 100;

    /// <summary>
    /// The stretches that hold the strongest events of a folder of results, if their footage is still there.
    /// </summary>
    public static IEnumerable<Mark> StretchesIn(string results) => Directory
        .EnumerateFiles(results, EventsFile.Name, new EnumerationOptions { RecurseSubdirectories = true })
        .Order(StringComparer.Ordinal)
        .Select(path => Receipt.In(Path.GetDirectoryName(path)!)?.Result)
        .Where(result => Path.Exists(result?.Source))
        .SelectMany(result => result!.Events, (result, found) => (result!.Source, Event: found))
        .OrderByDescending(each => each.Event.PeakScore)
        .Take(MostEvents)
        .Select(each => new Mark(each.Source, each.Event.EstimatedOnset, each.Event.End, IsNormal: true, Line: 0));

    public static IEnumerable<SilencedIncident> In(
        TrainingFootage footage, StoredModel before, StoredModel after, int seed)
    {
        foreach (var (clip, origin) in footage.Clips.Zip(footage.Origins))
        {
            var (was, now) = (before.StartJudge(1, seed), after.StartJudge(1, seed));
            var frames = clip.Select((snapshot, i) => (Index: i, Was: was.Judge(snapshot), Now: now.Judge(snapshot)))
                .SelectMany(frame => frame.Was.Events, (frame, open) => (frame.Index, Open: open, frame.Now));
            foreach (var own in frames.GroupBy(each => each.Open.Incident).Select(group => group.ToList()))
            {
                var left = own.Count(each => each.Now.Events.Any(other => IsSame(each.Open, other)));
                var step = (clip[^1].Time - clip[0].Time) / Math.Max(1, clip.Count - 1);
                var (input, start) = origin.At(own[0].Index);
                if (left < 0.9 * own.Count
                    && own.Select(each => each.Open.Lead).MaxBy(cause => cause?.Rank) is { } lead)
                {
                    yield return new SilencedIncident(
                        input.Path, start, lead.Why.Reason, own.Count * step, left * step);
                }
            }
        }
    }

    private static bool IsSame(EventFrame was, EventFrame now) =>
        was.Objects is not [var blamed, ..]
        || now.Causes.Any(cause => cause.Why.Objects.Any(seen => seen.Id == blamed.Id));
}
