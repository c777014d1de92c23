using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Activity.Tracks;
using ChangeDetection.Formats.Models;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Sources;
using ChangeDetection.Live.Tracks;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Observing;
using ChangeDetection.Vision.Camera;
using OpenCvSharp;

namespace ChangeDetection.Live;

/// <summary>The analysis of one connection's frames.</summary>
internal sealed class LiveSession : IDisposable
{
    // In seconds. A flash or a bird on the lens is no change of state.
    private const double Brief = 1;

    private readonly CameraSession _session;
    private readonly IncidentReporter _reporter;
    private readonly TrackRecorder _tracks;
    private readonly Size _size;
    private readonly WorkingFrame _working;
    private readonly byte[] _planes;
    private (string State, double Since) _seen = ("online", 0);
    private double? _origin;
    private DateTime _clockOrigin;

    public LiveSession(StoredModel model, double sensitivity, IncidentReporter reporter, TrackLog log)
    {
        _size = WorkingFrame.SizeFor(model.View!);
        (_session, _reporter) = (new CameraSession(model, sensitivity, seed: 0), reporter);
        (_working, _planes) = (new WorkingFrame(model.View!), new byte[PixelLayout.GreyWithChroma.Bytes(_size)]);
        _tracks = new TrackRecorder(piece => log.Add(piece, _clockOrigin, _session.Extent));
    }

    public string State { get; private set; } = "online";

    /// <summary>
    /// They may be changed between any two frames. Their hours are the machine's, unless they name a zone.
    /// </summary>
    public RuleSet Rules { set => _session.Rules = value with { TimeZone = value.TimeZone ?? "local" }; }

    /// <summary>While it is not, it raises no incident. Its tracks are still stored.</summary>
    public bool IsArmed { get; set; } = true;

    /// <inheritdoc cref="CameraSession.Explains"/>
    public bool Explains { set => _session.Explains = value; }

    /// <summary>Whether the last frame showed the learned view, in a known light, with nothing in the way.</summary>
    public bool IsViewFine => _session.Camera.State == CameraState.Fine;

    /// <summary>Whether ending it now would cut nothing short.</summary>
    public bool IsCalm => !_reporter.HasOpenIncident;

    /// <summary>Takes the frame over.</summary>
    public FrameResult Process(LiveFrame frame)
    {
        _origin ??= frame.Time;
        frame.Reduce(_size, _planes);
        _working.Load(_planes);
        var sample = new Sample(Math.Round(frame.Time - _origin.Value, 6), _working) { Clock = frame.Clock };
        var result = _session.Process(sample);
        var state = _session.Camera.State switch
        {
            CameraState.Covered => "covered",
            CameraState.Moved or CameraState.Different => "moved",
            CameraState.Frozen => "frozen",
            _ => "online",
        };
        _seen = state == _seen.State ? _seen : (state, frame.Time);
        State = frame.Time - _seen.Since >= Brief ? state : State;
        _clockOrigin = frame.Clock.AddSeconds(-sample.Time);
        _tracks.Add(sample.Time, result.Tracks);
        _reporter.Add(frame, IsArmed ? result : result with { Alarm = null, Events = [] });
        foreach (var now in IsArmed ? result.Events : [])
        {
            _tracks.Blame(now.Objects, _reporter.NumberOf(now.Incident)!.Value);
        }

        return result;
    }

    public void Dispose()
    {
        _tracks.Finish();
        _reporter.Dispose();
        _working.Dispose();
        _session.Dispose();
    }
}
