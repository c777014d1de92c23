using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Live.Messages;
using ChangeDetection.Live.Sources;
using ChangeDetection.Pipeline;
using ChangeDetection.Review.Clips;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;

namespace ChangeDetection.Live.Incidents;

/// <summary>Turns one session's verdicts into the starts and ends of incidents, with snapshots and clips.</summary>
internal sealed class IncidentReporter(
    string camera, Size view, IncidentStore store, Action<Message> publish, Action<string> warn) : IDisposable
{
    // In seconds: what a clip shows before the alarm.
    private const double Lead = 3;

    // In seconds: the most of an incident's duration that a kill can lose.
    private const double NoteInterval = 1;

    private readonly EventCollector _events = new();
    private readonly Queue<(LiveFrame Frame, FrameResult Result)> _recent = [];
    private readonly Dictionary<int, Ongoing> _open = [];

    public bool HasOpenIncident => _open.Count > 0;

    /// <summary>The number under which one of the session's open incidents is saved.</summary>
    public long? NumberOf(int incident) => _open.GetValueOrDefault(incident)?.End.Incident;

    /// <summary>Takes the frame over.</summary>
    public void Add(LiveFrame frame, FrameResult result)
    {
        _recent.Enqueue((frame, result));
        while (frame.Time - _recent.Peek().Frame.Time > Lead)
        {
            _recent.Dequeue().Frame.Dispose();
        }

        foreach (var open in _open.Values)
        {
            open.Clip.Add(frame, result);
        }

        _events.Add(result);
        _events.DropEnded();
        foreach (var now in _events.Events)
        {
            var open = _open.GetValueOrDefault(now.Incident) ?? Start(now, frame, result);
            open.Clip.Blame(Blamed(now.Incident, frame, result).Select(seen => seen.Box));
            var duration = Math.Round(frame.Time - open.Began, 3);
            var end = open.End with { Time = frame.Clock, StreamTime = frame.Time, Duration = duration };
            var score = Math.Round(now.PeakScore, 3);
            open.End = score >= end.Score ? end with { Kind = now.Kind, Reason = now.Reason, Score = score } : end;
            open.End = open.End with { Label = now.Label ?? end.Label, Rule = now.Rule ?? end.Rule };
            if (duration - open.Noted >= NoteInterval)
            {
                open.Noted = duration;
                store.Note(open.End);
            }
        }

        foreach (var (key, open) in _open.ToList())
        {
            var last = open.End.StreamTime!.Value;
            if (!IncidentSettings.Default.IsBrief(frame.Time - last, last - open.Began))
            {
                End(key);
            }
        }
    }

    /// <summary>Ends the incidents that are open.</summary>
    public void Dispose()
    {
        _open.Keys.ToList().ForEach(End);
        while (_recent.TryDequeue(out var recent))
        {
            recent.Frame.Dispose();
        }
    }

    private Ongoing Start(AbnormalEvent first, LiveFrame frame, FrameResult result)
    {
        var blamed = Blamed(first.Incident, frame, result);
        var message = new Message
        {
            Type = "start",
            Camera = camera,
            Time = frame.Clock,
            Kind = first.Kind,
            Reason = first.Reason,
            Label = first.Label,
            Rule = first.Rule,
            Score = Math.Round(first.PeakScore, 3),
            StreamTime = frame.Time,
            ClipLead = Math.Round(frame.Time - _recent.Peek().Frame.Time, 3),
            OpenIncidents = _open.Count + 1,
            X = blamed.Count > 0 ? Math.Round(blamed[0].X) : null,
            Y = blamed.Count > 0 ? Math.Round(blamed[0].Y) : null,
        };
        var start = store.Open(message, Photograph(frame, blamed.Select(seen => seen.Box)));
        publish(start);

        var why = result.Events.FirstOrDefault(now => now.Incident == first.Incident)?.Lead?.Why;
        store.SaveThumbnail(start.Incident!.Value, CloseUp(frame, blamed, why));
        var clip = new IncidentClip(store, start.Incident.Value, warn);
        foreach (var earlier in _recent)
        {
            clip.Add(earlier.Frame, earlier.Result);
        }

        return _open[first.Incident] = new Ongoing(frame.Time, clip) { End = start with { Type = "end" } };
    }

    private void End(int key)
    {
        var open = _open[key];
        _open.Remove(key);
        open.Clip.Dispose();
        var end = open.End with { OpenIncidents = _open.Count };

        // In this order, a kill between the two repeats the end rather than losing it.
        publish(end);
        store.Close(end);
    }

    /// <summary>An incident's objects, in the frame's pixels.</summary>
    private List<SeenObject> Blamed(int incident, LiveFrame frame, FrameResult result)
    {
        var (across, down) = ((double)frame.Size.Width / view.Width, (double)frame.Size.Height / view.Height);
        return
        [
            .. result.Events.Where(now => now.Incident == incident).SelectMany(now => now.Objects)
                .Select(seen => seen.Scaled(across, down)),
        ];
    }

    private static byte[] CloseUp(LiveFrame frame, List<SeenObject> blamed, Explanation? why)
    {
        using var canvas = new Canvas(frame.Size);
        using var nearest = NearestPicture.For(why, view: null);
        frame.Pixels.CopyTo(canvas.Pixels);
        var boxes = blamed.Select(seen => new Rect2d(seen.Box.X, seen.Box.Y, seen.Box.Width, seen.Box.Height));
        return Thumbnails.Draw(canvas, [.. boxes], nearest);
    }

    private static byte[] Photograph(LiveFrame frame, IEnumerable<Box> boxes)
    {
        using var picture = frame.ToBgr();
        foreach (var box in boxes)
        {
            picture.Rectangle(new Point(box.X - 3, box.Y - 3), new Point(box.Right + 3, box.Bottom + 3), Scalar.Red, 2);
        }

        return picture.ImEncode(".jpg");
    }

    private sealed record Ongoing(double Began, IncidentClip Clip)
    {
        /// <summary>What would be said if it ended now.</summary>
        public required Message End { get; set; }

        /// <summary>The duration that was last saved.</summary>
        public double Noted { get; set; }
    }
}
