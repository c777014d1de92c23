using ChangeDetection.Activity.Alarms;

namespace ChangeDetection.Formats.Results;

/// <summary>A moment with the clip that it is in.</summary>
internal sealed record PlacedMoment(PlacedClip Clip, Moment Moment)
{
    /// <summary>In seconds from the start of the recording.</summary>
    public double Time => Clip.Offset + Moment.Time;

    public DateTime? ClockTime => Clip.Result.StartTime?.AddMilliseconds(Math.Round(1e3 * Moment.Time));

    /// <summary>
    /// The highest moments that make up the number shown. None is beside an incident or a higher one.
    /// </summary>
    public static List<PlacedMoment> MostUnusual(IReadOnlyList<RecordingResult> recordings)
    {
        var gap = IncidentSettings.Default.Gap;
        var wanted = Moment.Shown - recordings.Sum(recording => recording.Incidents.Count);
        var chosen = new List<(RecordingResult Recording, PlacedMoment Placed)>();
        var candidates = from recording in recordings
                         from clip in recording.Clips
                         from moment in clip.Result.Moments
                         orderby moment.Score descending
                         select (recording, new PlacedMoment(clip, moment));
        foreach (var (recording, placed) in candidates.TakeWhile(_ => chosen.Count < wanted))
        {
            var taken = recording.Incidents.Select(incident => (From: incident.First.Start, To: incident.End)).Concat(
                chosen.Where(each => ReferenceEquals(each.Recording, recording))
                    .Select(each => (From: each.Placed.Time, To: each.Placed.Time)));
            if (taken.All(span => placed.Time < span.From - gap || placed.Time > span.To + gap))
            {
                chosen.Add((recording, placed));
            }
        }

        return chosen.ConvertAll(each => each.Placed);
    }
}
