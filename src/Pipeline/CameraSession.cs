using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Media;
using ChangeDetection.Media.Quiet;
using ChangeDetection.Pipeline.Observing;

namespace ChangeDetection.Pipeline;

/// <summary>
/// One continuous watch of one camera: a frame or a set of tracks goes in, and what is known now comes out. A verdict
/// depends on no later frame, and memory stays bounded. One thread at a time may use it.
/// </summary>
public sealed class CameraSession : IDisposable
{
    private readonly StoredModel _model;
    private readonly View? _view;
    private readonly TimeZoneInfo? _zone;
    private readonly FrameObserver _observer;
    private readonly FrameJudge _judge;
    private readonly EventCollector _events = new();
    private TimeZoneInfo? _rulesZone;
    private WorkingFrame? _frame;
    private Inspection? _inspection;
    private bool? _takesFrames;
    private double _origin = double.NaN;
    private double _last = double.NegativeInfinity;
    private bool _isDisposed;

    internal CameraSession(StoredModel model, double sensitivity, int seed, bool givesOutlines = false)
    {
        (_model, _view) = (model, model.View);
        _zone = Zones.Find(model.Training.TimeZone);
        _observer = new FrameObserver(model.View) { DescribesAppearance = model.KnowsAppearance };
        _judge = model.StartJudge(sensitivity, seed, givesOutlines);
        _judge.View = ViewExtent.Of(model) ?? _judge.View;
    }

    /// <summary>
    /// The clock time of the first frame, which a model that knows the hours of the day needs to judge them: in UTC, or
    /// else as a clock beside the camera showed it.
    /// </summary>
    public DateTime? StartTime { get; set; }

    internal IReadOnlyList<Detector> Detectors => _judge.Detectors;

    /// <summary>Whether results have their <see cref="FrameResult.Inspection"/>.</summary>
    internal bool Explains { get; set; }

    internal CameraLog Camera => _observer.Camera;

    /// <inheritdoc cref="FrameJudge.View"/>
    internal Box Extent { get => _judge.View; set => _judge.View = value; }

    /// <summary>They may be changed between any two frames.</summary>
    internal RuleSet Rules
    {
        get => _judge.Rules;
        set => (_judge.Rules, _rulesZone) = (value, Zones.Find(value.TimeZone) ?? _zone);
    }

    /// <summary>
    /// Applies a rules file from the next frame on, in place of any earlier one. If its rules name hours, set
    /// <see cref="StartTime"/> first.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is wrong. The message gives the line and the cause.</exception>
    public void LoadRules(string path)
    {
        var rules = RulesFile.Read(path);
        RuleChecks.RequireLabels(rules, _model);
        if (StartTime is null)
        {
            RuleChecks.RefuseHours(rules);
        }

        (Rules, Extent) = (rules, _view is null ? rules.View ?? Extent : Extent);
    }

    /// <summary>Judges the camera's next picture, of any size. The pixels are not kept.</summary>
    /// <param name="pixels">Row after row from the top, with or without padding at the end of each.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="height">In pixels.</param>
    /// <param name="format">How each pixel is stored.</param>
    /// <param name="time">In seconds, on any clock. It must rise from frame to frame, in steps that may differ.</param>
    /// <exception cref="InvalidOperationException">The model is of tables, or tracks were given.</exception>
    public FrameVerdict ProcessFrame(ReadOnlySpan<byte> pixels, int width, int height, PixelFormat format, double time)
    {
        var view = _view ?? throw new InvalidOperationException(
            $"The model was trained on tables and knows no background. Call {nameof(ProcessTracks)}.");
        NativeLibraries.Require();
        using var picture = PushedPicture.ToMat(pixels, width, height, format);
        var elapsed = Admit(time, isFrame: true);
        _frame ??= new WorkingFrame(view);
        _frame.Load(picture);
        var sample = new Sample(elapsed, _frame) { Clock = ClockAt(elapsed) };
        return Report(Process(sample), (double)width / view.Width, (double)height / view.Height);
    }

    /// <summary>Judges the objects that another tracker sees in the next frame, in the units of training.</summary>
    /// <param name="objects">Each id at most once. An empty frame must be given too, since time passes in it.</param>
    /// <param name="time">In seconds, on any clock. It must rise from frame to frame, in steps that may differ.</param>
    /// <exception cref="InvalidOperationException">Pictures have been given.</exception>
    public FrameVerdict ProcessTracks(IEnumerable<TrackedObject> objects, double time)
    {
        ArgumentNullException.ThrowIfNull(objects);
        SeenObject[] seen = [.. objects.OrderBy(each => each.Id).Select(each => each.ToSeen(nameof(objects)))];
        if (seen.DistinctBy(each => each.Id).Count() < seen.Length)
        {
            throw new ArgumentException("Two objects in one frame have the same id.", nameof(objects));
        }

        var elapsed = Admit(time, isFrame: false);
        var sample = new Sample(elapsed, Tracks: new Snapshot(0, elapsed, seen)) { Clock = ClockAt(elapsed) };
        return Report(Process(sample), 1, 1);
    }

    /// <summary>Frees the native memory of the analysis.</summary>
    public void Dispose()
    {
        _isDisposed = true;
        _frame?.Dispose();
        _observer.Dispose();
    }

    internal FrameResult Process(Sample sample)
    {
        var wall = sample.Clock is { } clock ? ClockText.OnTheWall(clock, _rulesZone) : (DateTime?)null;
        var result = _judge.Judge(sample.Dated(_observer.Observe(sample), _zone), wall);
        if (Explains && !result.Snapshot.IsCarried)
        {
            _inspection = new Inspection(_judge.ScoresByObject()) { Foreground = _observer.CopyForeground() };
        }

        return Explains ? result with { Inspection = _inspection } : result;
    }

    /// <inheritdoc cref="FrameObserver.WatchQuiet"/>
    internal QuietWatch? WatchQuiet() => _observer.WatchQuiet();

    /// <inheritdoc cref="FrameJudge.Strongest"/>
    internal Cause Strongest() => _judge.Strongest();

    private DateTime? ClockAt(double elapsed) =>
        (StartTime?.Kind == DateTimeKind.Local ? StartTime?.ToUniversalTime() : StartTime)?.AddSeconds(elapsed);

    /// <summary>Returns the seconds since the first frame.</summary>
    private double Admit(double time, bool isFrame)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (_takesFrames == !isFrame)
        {
            throw new InvalidOperationException("One session takes either pictures or tracks.");
        }

        var elapsed = double.IsNaN(_origin) ? 0 : Math.Round(time - _origin, 6);
        if (!(double.IsFinite(time) && elapsed > _last))
        {
            throw new ArgumentOutOfRangeException(nameof(time), time, "It must be later than the last frame's.");
        }

        (_takesFrames, _origin) = (isFrame, double.IsNaN(_origin) ? time : _origin);
        return _last = elapsed;
    }

    private FrameVerdict Report(FrameResult result, double across, double down)
    {
        _events.Add(result);
        _events.DropEnded();
        return new FrameVerdict
        {
            Frame = result.Snapshot.Frame,
            Time = result.Snapshot.Time,
            Score = result.Score,
            Events = [.. _events.Events],
            Objects =
            [
                .. result.Events.SelectMany(now => now.Objects)
                    .Select(seen => new TrackedObject(seen.Id, seen.Box.Scaled(across, down)) { Label = seen.Label }),
            ],
        };
    }
}
