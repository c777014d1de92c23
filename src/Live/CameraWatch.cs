using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Learning;
using ChangeDetection.Live.Messages;
using ChangeDetection.Live.Mqtt;
using ChangeDetection.Live.Settings;
using ChangeDetection.Live.Sources;
using ChangeDetection.Live.Tracks;
using ChangeDetection.Live.Views;
using OpenCvSharp;

namespace ChangeDetection.Live;

/// <summary>One camera, through its learning, its connections and its changes of state.</summary>
internal sealed class CameraWatch : IDisposable
{
    // How often the model's file is looked at.
    private static readonly TimeSpan ModelInterval = TimeSpan.FromSeconds(2);

    // In milliseconds of this machine's time: how often the settings' files are, and the stored tracks' size.
    private const long SettingsInterval = 1000;
    private const long TrimInterval = 600_000;

    private readonly SettingsFollower _settings;
    private readonly string _output;
    private readonly TrackLog _tracks;
    private readonly IncidentStore _store;
    private readonly LiveReport _report;
    private readonly Action<Message> _publish;
    private readonly Action<string> _warn;
    private readonly CurrentModel _current;
    private readonly FirstLearner _learner;
    private readonly ContinuedLearner? _continued;
    private LiveSession? _session;
    private StoredModel? _tuned;
    private ZoneSensors _zones;
    private (long Settings, long Trim) _due;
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
        (_output, _store, _report, _publish, _warn) = (output, store, report, publish, warn);
        (_current, _settings) = (new CurrentModel(camera, output), new SettingsFollower(camera, output, warn));
        CameraTuning.RequireLabels(_settings.Rules, camera, _current.Model);
        _tuned = _current.Model is { } model ? CameraTuning.Apply(camera, model) : null;
        if (camera.Mask is { } mask && !File.Exists(mask))
        {
            throw new IOException($"{mask}: no such file.");
        }

        (_tracks, _zones) = (new TrackLog(output, camera.Name, Source, warn), new ZoneSensors(_settings.Rules));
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

    /// <summary>Has its switch, and shows its zones. Null if there is no broker.</summary>
    public Switchboard? Board { get; init; }

    /// <summary>For how long its tracks are kept; null for as long as they fit.</summary>
    public double? MaxDays { get; init; }

    /// <summary>Shows its frames to the served page.</summary>
    public LivePicture? Picture { get; init; }

    private CameraSettings Camera => _settings.Camera;

    private string? Source => Camera.Stream?.ToString() ?? Camera.Folder;

    public void Run(ILiveSource source, CancellationToken stop)
    {
        ClearZones();
        using var feed = new CameraFeed(source, _warn);
        foreach (var (frame, fault) in feed.Start(stop))
        {
            try
            {
                FollowSettings();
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
        _tracks.Dispose();
        _learner.Dispose();
        _continued?.Dispose();
    }

    private void Take(LiveFrame frame)
    {
        if (_current.Model is null)
        {
            using var recorded = frame;
            Become("learning", frame.Clock, $"for {Spoken.Duration(_learner.SecondsLeft)}");
            Picture?.Show(frame, null, default);
            _learner.Options = Camera.Learning;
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
            _tuned!, Camera.Sensitivity, new IncidentReporter(Camera.Name, view, _store, _publish, _warn), _tracks)
        {
            Rules = _settings.Rules,
        };
        _session.IsArmed = Board?.IsArmed(Camera.Name) != false;
        Become(_session.State, frame.Clock);
        _session.Explains = Picture?.IsExplained == true;
        var result = _session.Process(frame);
        Picture?.Show(frame, result, view);
        _continued?.Add(result, _session.IsViewFine);
        Board?.Show(Camera.Name, _zones.Update(result.Tracks, result.Snapshot.Time));
    }

    private void FollowSettings()
    {
        var now = Environment.TickCount64;
        if (now >= _due.Trim)
        {
            _due.Trim = now + TrimInterval;
            _tracks.Trim(Camera.TrackMegabytes, MaxDays);
        }

        if (now < _due.Settings)
        {
            return;
        }

        _due.Settings = now + SettingsInterval;
        var (hasNewRules, hasNewTuning) =
            _settings.Follow(rules => CameraTuning.RequireLabels(rules, Camera, _current.Model));
        if (hasNewRules)
        {
            _session?.Rules = _settings.Rules;
            ClearZones();
            ShowModel();
        }

        // It does not wait for a calm, since a new mask is often meant to end an alarm.
        if (hasNewTuning && _current.Model is { } model)
        {
            Try("its masks and rate stay as they were", () =>
            {
                _tuned = CameraTuning.Apply(Camera, model);
                EndSession();
            });
        }
    }

    private void FollowModel()
    {
        if (!_current.IsStale)
        {
            return;
        }

        Try("its model stays as it was", () =>
        {
            _current.Load();
            var model = _tuned = _current.Model!;
            Try("its new model is used as it is", () => _tuned = CameraTuning.Apply(Camera, model));
            Try("its rules cannot fire", () => CameraTuning.RequireLabels(_settings.Rules, Camera, model));
            EndSession();
            ShowModel();
        });
    }

    private void Try(string otherwise, Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            _warn($"{otherwise}: {error.Message}");
        }
    }

    private void ClearZones()
    {
        _zones = new ZoneSensors(_settings.Rules);
        Board?.Show(Camera.Name, _zones.Update([], 0));
    }

    private void ShowModel()
    {
        if (_current.Model is { } model)
        {
            _report.Show(Camera.Name, model, _current.Path);
        }

        Try("searches will not know of it", () => CameraList.Note(_output, Camera.Name, new CameraList.Entry
        {
            Model = _current.Model is null ? null : Path.GetFullPath(_current.Path),
            Rules = Camera.Rules is { } rules ? Path.GetFullPath(rules) : null,
            RulesText = _settings.RulesText,
            TimeZone = "local",
        }));
    }

    private void Interrupt(string? fault)
    {
        if (fault is not null)
        {
            _warn($"{Source}: {fault.TrimEnd('.')}; trying again");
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
        ClearZones();
    }

    private void Become(string state, DateTime time, string? reason = null)
    {
        if (state != _state)
        {
            _state = state;
            _publish(
                new Message { Type = "camera", Camera = Camera.Name, Time = time, State = state, Reason = reason });
        }
    }
}
