using System.Text.Json.Serialization;
using ChangeDetection.Activity;

namespace ChangeDetection.Review.Evaluation;

/// <summary>One clip's results against its labels.</summary>
internal sealed class ClipAccuracy
{
    private readonly List<FrameRange> _stretches;

    /// <param name="clip">The results.</param>
    /// <param name="labels">The abnormal stretches. Those that overlap are one event.</param>
    /// <param name="trueBoxes">The abnormal objects' boxes, if this clip has any.</param>
    public ClipAccuracy(ScoredClip clip, IEnumerable<FrameRange> labels, IEnumerable<FrameBox> trueBoxes)
    {
        Clip = clip.Name;
        IsAbnormal = new bool[clip.Scores.Length];
        var stretches = _stretches = Merge(labels, Frames);
        var delays = new List<double>();
        foreach (var (first, last) in stretches)
        {
            IsAbnormal.AsSpan(first..(last + 1)).Fill(true);
            if (clip.Alarms.AsSpan(first..(last + 1)).IndexOf(true) is >= 0 and var wait)
            {
                delays.Add(clip.Times[first + wait] - clip.Times[first]);
            }
        }

        var normal = Enumerable.Range(0, Frames).Where(frame => !IsAbnormal[frame]);
        NormalFrames = normal.Count();
        NormalFramesInAlarm = normal.Count(frame => clip.Alarms[frame]);
        NormalSeconds = normal.Sum(clip.Duration);
        Auc = RocCurve.Of(clip.Scores, IsAbnormal)?.Area;
        Events = stretches.Count;
        DelaySeconds = delays;
        Alarms = clip.Events.Count;
        FalseAlarms = clip.Events.Count(alarm => !Touches(alarm));
        Boxes = trueBoxes.Any() ? BoxAccuracy.Of(clip.Boxes, trueBoxes) : null;
    }

    public string Clip { get; }

    [JsonIgnore]
    public bool[] IsAbnormal { get; }

    public int Frames => IsAbnormal.Length;

    public int NormalFrames { get; }

    public int NormalFramesInAlarm { get; }

    public double NormalSeconds { get; }

    /// <summary>Null when the clip is all normal or all abnormal.</summary>
    public double? Auc { get; }

    public int Events { get; }

    /// <summary>The labelled events with at least one frame in alarm.</summary>
    public int EventsFound => DelaySeconds.Count;

    /// <summary>For each event found, the time from its first frame to its first frame in alarm.</summary>
    public IReadOnlyList<double> DelaySeconds { get; }

    /// <summary>The alarms that touch no labelled frame.</summary>
    public int FalseAlarms { get; }

    public BoxAccuracy? Boxes { get; }

    /// <summary>The events that the detector raised, true or false.</summary>
    public int Alarms { get; }

    /// <summary>The incidents that begin in this clip.</summary>
    public int Incidents { get; set; }

    /// <summary>Those of them that touch no labelled frame, here or in a later clip.</summary>
    public int FalseIncidents { get; set; }

    public bool Touches(FrameRange alarm) => _stretches.Exists(alarm.Overlaps);

    private static List<FrameRange> Merge(IEnumerable<FrameRange> labels, int frames)
    {
        var merged = new List<FrameRange>();
        foreach (var label in labels.Where(label => label.First < frames).OrderBy(label => label.First))
        {
            var last = Math.Min(label.Last, frames - 1);
            if (merged.Count > 0 && merged[^1].Overlaps(label))
            {
                merged[^1] = merged[^1] with { Last = Math.Max(merged[^1].Last, last) };
            }
            else
            {
                merged.Add(label with { Last = last });
            }
        }

        return merged;
    }
}
