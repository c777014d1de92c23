using ChangeDetection.Activity;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Messages;
using ChangeDetection.Live.Settings;
using ChangeDetection.Live.Sources;
using ChangeDetection.Pipeline;
using OpenCvSharp;

namespace ChangeDetection.Live;

/// <summary>One camera, through its learning, its connections and its changes of state.</summary>
internal sealed class CameraWatch : IDisposable
{
    private readonly CameraSettings _camera;
    private readonly IncidentStore _store;
    private readonly Action<Message> _publish;
    private readonly Action<string> _warn;
    private readonly LiveLearner _learner;
    private CameraModel? _model;
    private LiveSession? _session;
    private string? _state;
    private string? _failure;

    public CameraWatch(
        CameraSettings camera, string output, IncidentStore store, Action<Message> publish, Action<string> warn)
    {
        (_camera, _store, _publish, _warn) = (camera, store, publish, warn);
        var learned = Path.Combine(output, $"{camera.Name}.model");
        var path = camera.Model ?? (File.Exists(learned) ? learned : null);
        _model = path is null ? null : CameraModel.Load(path);
        if (_model is { Stored.View: null })
        {
            throw new InvalidDataException($"{path}: was trained on tables, and cannot watch video.");
        }

        _learner = new LiveLearner(
            Path.Combine(store.StateFolder, "learning", camera.Name), learned, 60 * camera.LearningMinutes, warn);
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
                    GoOffline(fault!);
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
    }

    private void Take(LiveFrame frame)
    {
        if (_model is null)
        {
            Become("learning", frame.Clock, $"for {Spoken.Duration(60 * _camera.LearningMinutes)}");
            _model = _learner.Add(frame);
            frame.Dispose();
            return;
        }

        var view = new Size(_model.Stored.View!.Width, _model.Stored.View.Height);
        _session ??= new LiveSession(
            _model, _camera.Sensitivity, new IncidentReporter(_camera.Name, view, _store, _publish, _warn));
        Become(_session.State, frame.Clock);
        _session.Process(frame);
    }

    private void GoOffline(string fault)
    {
        _warn($"{_camera.Stream?.ToString() ?? _camera.Folder}: {fault.TrimEnd('.')}; trying again");
        Become("offline", DateTime.UtcNow, fault);
        EndSession();
        _learner.Break();
    }

    private void EndSession()
    {
        using var ended = _session;
        _session = null;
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
