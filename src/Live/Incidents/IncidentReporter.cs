using ChangeDetection.Activity.Alarms;
using ChangeDetection.Live.Messages;
using ChangeDetection.Live.Sources;
using ChangeDetection.Pipeline;
using OpenCvSharp;

namespace ChangeDetection.Live.Incidents;

/// <summary>Turns one session's verdicts into the starts and ends of incidents, with snapshots and clips.</summary>
internal sealed class IncidentReporter(
    string camera, Size view, IncidentStore store, Action<Message> publish, Action<string> warn) : IDisposable
{
    // In seconds: what a clip shows before the alarm, and the most that it shows in all.
    private const double Lead = 3;
    private const double LongestClip = 60;

    private readonly EventCollector _events = new();
    private readonly Queue<LiveFrame> _recent = [];
    private readonly Dictionary<int, Ongoing> _open = [];

    /// <summary>Takes the frame over.</summary>
    public void Add(LiveFrame frame, FrameResult result)
    {
        _recent.Enqueue(frame);
        while (frame.Time - _recent.Peek().Time > Lead)
        {
            _recent.Dequeue().Dispose();
        }

        foreach (var film in _open.Values.Select(open => open.Film))
        {
            if (film.Seconds < LongestClip)
            {
                film.Add(frame);
            }
            else
            {
                film.Finish();
            }
        }

        _events.Add(result);
        _events.DropEnded();
        foreach (var now in _events.Events)
        {
            var open = _open.GetValueOrDefault(now.Incident) ?? Start(now, frame, result);
            var end = open.End with { Time = frame.Clock, StreamTime = frame.Time };
            var score = Math.Round(now.PeakScore, 3);
            open.End = score >= end.Score ? end with { Kind = now.Kind, Reason = now.Reason, Score = score } : end;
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
        while (_recent.TryDequeue(out var frame))
        {
            frame.Dispose();
        }
    }

    private Ongoing Start(AbnormalEvent first, LiveFrame frame, FrameResult result)
    {
        var message = new Message
        {
            Type = "start",
            Camera = camera,
            Time = frame.Clock,
            Kind = first.Kind,
            Reason = first.Reason,
            Score = Math.Round(first.PeakScore, 3),
            StreamTime = frame.Time,
            OpenIncidents = _open.Count + 1,
        };
        var boxes = result.Events.Where(now => now.Incident == first.Incident).SelectMany(now => now.Objects);
        var start = store.Open(message, Photograph(frame, boxes.Select(seen => seen.Box)));
        publish(start);

        var number = start.Incident!.Value;
        var film = new Film(
            store.PathOf(number, IncidentStore.UnfinishedClip), store.PathOf(number, IncidentStore.Clip), warn);
        foreach (var earlier in _recent)
        {
            film.Add(earlier);
        }

        return _open[first.Incident] = new Ongoing(frame.Time, film) { End = start with { Type = "end" } };
    }

    private void End(int key)
    {
        var open = _open[key];
        _open.Remove(key);
        open.Film.Finish();
        var end = open.End with { OpenIncidents = _open.Count };

        // In this order, a kill between the two repeats the end rather than losing it.
        publish(end);
        store.Close(end);
    }

    private byte[] Photograph(LiveFrame frame, IEnumerable<Box> boxes)
    {
        using var picture = frame.ToBgr();
        var (across, down) = ((double)frame.Size.Width / view.Width, (double)frame.Size.Height / view.Height);
        foreach (var box in boxes.Select(box => box.Scaled(across, down)))
        {
            picture.Rectangle(new Point(box.X - 3, box.Y - 3), new Point(box.Right + 3, box.Bottom + 3), Scalar.Red, 2);
        }

        return picture.ImEncode(".jpg");
    }

    private sealed record Ongoing(double Began, Film Film)
    {
        /// <summary>What would be said if it ended now.</summary>
        public required Message End { get; set; }
    }
}
