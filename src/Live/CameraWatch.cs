using ChangeDetection.Activity;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Learning;
using ChangeDetection.Live.Messages;
using ChangeDetection.Live.Settings;
using ChangeDetection.Live.Sources;
using OpenCvSharp;

namespace ChangeDetection.Live;

/// <summary>One camera, through its learning, its connections and its changes of state.</summary>
internal sealed class CameraWatch : IDisposable
{
    // How often the model's file is looked at.
    private static readonly TimeSpan ModelInterval = TimeSpan.FromSeconds(2);

    private readonly CameraSettings _camera;
    private readonly IncidentStore _store;
    private readonly LiveReport _report;
    private readonly Action<Message> _publish;
    private readonly Action<string> _warn;
    private readonly CurrentModel _current;
    private readonly FirstLearner _learner;
    private readonly ContinuedLearner? _continued;
    private LiveSession? _session;
    private DateTime _lastLook;
    private string? _state;
    private string? _failure;

    public CameraWatch(
        CameraSettings camera,
        string output,
        IncidentStore store,
        LiveReport report,
        Action<Message> publish,
        Action<string> warn)
    {
        (_camera, _store, _report, _publish, _warn) = (camera, store, report, publish, warn);
        _current = new CurrentModel(camera, output);
        var seconds = 60 * camera.LearningMinutes;
        _learner = new FirstLearner(
            Path.Combine(store.StateFolder, "learning", camera.Name), _current.LearnedPath, seconds, warn);
        if (_current.Model is not null)
        {
            _learner.Clear();
        }

        _continued = camera.KeepsLearning ? new ContinuedLearner(_current, seconds, warn) : null;
        ShowModel();
    }

    public void Run(ILiveSource source, CancellationToken stop)
    {
        using var feed = new CameraFeed(source, _warn);
        foreach (var (frame, fault) in feed.Start(stop))
        {
            try
            {
                if (frame is null)
                {
                    Interrupt(fault);
                }
                else if (!stop.IsCancellationRequested)
                {
                    Take(frame);
                }
            }
            catch (Exception error)
            {
                // Whatever is wrong with this camera must not end the others' watch.
                if (_failure != error.Message)
                {
                    _warn($"the analysis failed, and starts again: {_failure = error.Message}");
                }

                EndSession();
            }
        }

        EndSession();
    }

    public void Dispose()
    {
        EndSession();
        _learner.Dispose();
        _continued?.Dispose();
    }

    private void Take(LiveFrame frame)
    {
        if (_current.Model is null)
        {
            using var recorded = frame;
            Become("learning", frame.Clock, $"for {Spoken.Duration(_learner.SecondsLeft)}");
            if (_learner.Add(frame))
            {
                FollowModel();
            }

            return;
        }

        if ((frame.Clock - _lastLook).Duration() >= ModelInterval && _session?.IsCalm != false)
        {
            _lastLook = frame.Clock;
            FollowModel();
        }

        var model = _current.Model;
        var view = new Size(model.View!.Width, model.View.Height);
        _session ??= new LiveSession(
            model, _camera.Sensitivity, new IncidentReporter(_camera.Name, view, _store, _publish, _warn));
        Become(_session.State, frame.Clock);
        var result = _session.Process(frame);
        _continued?.Add(result, _session.IsViewFine);
    }

    private void FollowModel()
    {
        if (!_current.IsStale)
        {
            return;
        }

        try
        {
            _current.Load();
            EndSession();
            ShowModel();
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            _warn($"its model stays as it was: {error.Message}");
        }
    }

    private void ShowModel()
    {
        if (_current.Model is { } model)
        {
            _report.Show(_camera.Name, model, _current.Path);
        }
    }

    private void Interrupt(string? fault)
    {
        if (fault is not null)
        {
            _warn($"{_camera.Stream?.ToString() ?? _camera.Folder}: {fault.TrimEnd('.')}; trying again");
            Become("offline", DateTime.UtcNow, fault);
        }

        EndSession();
        _learner.Break();
    }

    private void EndSession()
    {
        using var ended = _session;
        _session = null;
        _continued?.Break();
    }

    private void Become(string state, DateTime time, string? reason = null)
    {
        if (state != _state)
        {
            _state = state;
            _publish(
                new Message { Type = "camera", Camera = _camera.Name, Time = time, State = state, Reason = reason });
        }
    }
}
