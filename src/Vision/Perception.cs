using System.Numerics;
using ChangeDetection.Vision.Camera;
using ChangeDetection.Vision.Detections;
using ChangeDetection.Vision.Flow;
using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Naming;
using ChangeDetection.Vision.Objects;
using ChangeDetection.Vision.Tracking;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision;

/// <summary>
/// Turns one camera's frames into objects: view and light, background, detections, tracks, confidence.
/// </summary>
internal sealed class Perception : IDisposable
{
    /// <summary>
    /// In seconds. It brings 25, 30, 50 and 60 frames a second down to between 10 and 13, so that a model suits all
    /// of them and faster cameras cost no more.
    /// </summary>
    public const double UsualInterval = 0.075;

    private static readonly PerceptionSettings Settings = new();

    private readonly RepeatDetector _repeats;
    private readonly ViewRegistration _view;
    private readonly SuddenForeground _sudden;
    private readonly AnchoredForeground _anchored;
    private readonly Blackout _blackout;
    private readonly RestingLayer _resting;
    private readonly MotionStage _motion;
    private readonly RegionFinder _regions;
    private readonly ObjectFinder _finder;
    private readonly Doubts _doubts;
    private double _lastTime = double.NegativeInfinity;
    private double _lastLook = double.NegativeInfinity;
    private double _lastSeen = double.NegativeInfinity;
    private float _unlearned;

    /// <param name="picture">The picture by which the view is recognised. It also sets the size of the frames.</param>
    /// <param name="view">The empty view, from which the background model starts.</param>
    /// <param name="watched">0 where activity is ignored; null to watch everything.</param>
    public Perception(Background picture, EmptyView view, byte[]? watched = null)
    {
        var size = new Size(view.Width, view.Height);
        IsNearView = !(view.ObjectSize < Settings.Blobs.Near * view.Height);
        _repeats = new RepeatDetector(view.Y.Length, Settings.Repeats);
        _view = new ViewRegistration(picture, watched, Settings.Registration);
        Foreground = new ForegroundStage(view, watched);
        var doubts = Settings.Doubts.ForSharpness(Foreground.Model.Luma.Sharpness);
        (Moving, _sudden) = (new Plane<byte>(size), new SuddenForeground(size, doubts));
        (_anchored, _blackout) = (new AnchoredForeground(size.Width, size.Height), new Blackout(size));
        _motion = new MotionStage(Foreground, doubts.Blurred, Settings.Flow);
        _regions = new RegionFinder(Foreground, IsNearView, Settings.Blobs);
        _finder = new ObjectFinder(size, Settings.Tracker, Settings.Objects);
        _resting = new RestingLayer(_finder.Objects, _finder.Tracker, Foreground.Model, Settings.Objects);
        _doubts = new Doubts(doubts, size.Height, view.ObjectSize);
    }

    /// <summary>The least time between the frames that are analysed.</summary>
    public double Interval { get; init; } = UsualInterval;

    /// <summary>The identity last given to an object.</summary>
    public int LastId { get => _finder.Tracker.LastId; init => _finder.Tracker.LastId = value; }

    /// <summary>Names the objects, if there is a detector.</summary>
    public Namer? Namer { get; init; }

    /// <summary>Set by the benchmark.</summary>
    public StageClock? Clock { get; init; }

    /// <summary>Whether the camera sees its objects from close by.</summary>
    public bool IsNearView { get; }

    /// <summary>Unless it is fine, there are no objects.</summary>
    public CameraState Camera { get; private set; }

    /// <summary>Whether the frame last given differed visibly from those before it.</summary>
    public bool HasChanged => _repeats.Changed > 0;

    /// <summary>How far the frame last analysed lay from the learned view, in whose pixels the objects are.</summary>
    public Vector2 Shift => _view.Shift;

    /// <summary>That frame and its whole foreground.</summary>
    public ForegroundStage Foreground { get; }

    /// <summary>255 on that foreground, less the objects that rest.</summary>
    public Plane<byte> Moving { get; }

    /// <summary>The flow into that frame.</summary>
    public FlowField Flow => _motion.Flow;

    /// <summary>Whatever differs from the empty view in that frame, believed or not.</summary>
    public IEnumerable<SceneObject> Objects =>
        Camera == CameraState.Fine ? _finder.Objects.Where(each => each.IsInFrame) : [];

    /// <summary>Whether disturbances hide so much of that frame that events could be missed.</summary>
    public bool IsObscured { get; private set; }

    /// <summary>Whether the view has been taken afresh, in a light that the learned one does not account for.</summary>
    public bool IsRelit { get; private set; }

    /// <summary>Whether part of that frame has changed all at once, as in a damaged picture.</summary>
    public bool IsDamaged => _sudden.Area > 0;

    private bool IsQuiet =>
        _repeats.Changed < Settings.MinChangedPixels
        && _finder.Objects.TrueForAll(each => each is { Rest: not null, Doubt: not null });

    /// <summary>Takes the next frame. Returns false if it was passed over, as too soon or as a repeat.</summary>
    public bool Process(Plane<byte> luma, double time, ReadOnlySpan<byte> chroma = default)
    {
        Clock?.Start();
        var mayFreeze = Camera == CameraState.Frozen
            || Objects.Count(each => each is { Rest: null, Track: { IsConfirmed: true, TimeStill: 0 } }) > 1;
        var stoodStill = _repeats.Update(luma.Pixels, time, mayFreeze ? double.PositiveInfinity : Settings.MaxRepeat);
        if ((stoodStill > 0 && stoodStill <= Settings.MaxStep) || time - _lastTime < Interval - 1e-6)
        {
            return false;
        }

        // What stopped dead did so at the start of the wait, and must not be looked for further on.
        var follows = time - _lastTime <= Settings.MaxStep && Camera == CameraState.Fine;
        var longest = _repeats.Changed < Settings.MinChangedPixels ? 2 * UsualInterval : Settings.MaxStep;
        var step = follows ? (float?)Math.Min(time - _lastTime, longest) : null;
        _lastTime = time;
        Clock?.Lap("Repeats and stillness");
        if (follows && IsQuiet && time - _lastLook < Settings.QuietInterval)
        {
            return true;
        }

        _lastLook = time;
        Camera = stoodStill > 0 ? CameraState.Frozen : _view.Find(luma);
        Clock?.Lap("Finding the view");
        if (Camera == CameraState.Fine)
        {
            // Quiet frames may have been passed over, and what rests outlasts a brief loss of the view.
            Analyse(luma, chroma, step, time - _lastSeen <= Settings.MaxStep ? (float)(time - _lastSeen) : null);
            _lastSeen = time;
        }

        return true;
    }

    /// <summary>
    /// That of its object, less if the segment only flaps, as a cloth does that someone brushes past.
    /// </summary>
    public float ConfidenceOf(Track segment, SceneObject whole) => whole.Doubt == Doubts.Flapping
        ? whole.Confidence
        : whole.Confidence * _doubts.UnlessFlapping(segment, _anchored.CountIn(segment.Seen.Extent) / segment.Pixels);

    /// <inheritdoc cref="RestingLayer.WithoutScenery"/>
    public Blob WithoutScenery(SceneObject seen) => _resting.WithoutScenery(seen);

    public void Dispose() => Array.ForEach<IDisposable>(
        [_view, Foreground, Moving, _sudden, _blackout, _resting, _motion, _regions], part => part.Dispose());

    /// <param name="luma">The frame.</param>
    /// <param name="chroma">Its colour.</param>
    /// <param name="step">The seconds since the frame before; null if nothing can be followed from that.</param>
    /// <param name="elapsed">The seconds since the view was last analysed; null to start afresh.</param>
    private void Analyse(Plane<byte> luma, ReadOnlySpan<byte> chroma, float? step, float? elapsed)
    {
        var light = Foreground.Detect(luma.Pixels, chroma, _view.Pose, elapsed);
        if (_view.IsRelit(Foreground.Model.Mask))
        {
            Foreground.Model.Replace();
            IsRelit = true;
            (step, elapsed) = (null, null);
        }

        if (elapsed is null)
        {
            _finder.Objects.Clear();
            _resting.Begin();
        }

        Foreground.Model.Mask.Pixels.CopyTo(Moving.Pixels, 0);

        _anchored.Update(Moving, isFirst: elapsed is null);
        var expected = _finder.Objects.Where(each => each is { IsInFrame: true, IsEstablished: true })
            .Select(each => Extent.Around(each.Extent.Middle + (each.Track.Velocity * (step ?? 0)), each.Extent.Size));
        _sudden.Update(Moving, elapsed, step, expected);
        _resting.SetAside(Moving, elapsed ?? 0);
        _sudden.Separate(Moving);
        _blackout.Separate(Foreground.Frame.Y, Moving, isFirst: elapsed is null);
        Clock?.Lap("Foreground");

        var seconds = _motion.Update(
            Moving, step is null ? null : light, step ?? (float)UsualInterval, mayBeCut: !_sudden.IsOverlaid);
        if (!Flow.IsMeasured)
        {
            _finder.ForgetMotion();
        }

        Clock?.Lap("Flow");
        _regions.Find(Moving, Flow, _motion.Smoothed, seconds, box =>
            _sudden.ShareOf(new Extent(new(box.Left, box.Top), new(box.Right, box.Bottom))) > 0.5f);
        Clock?.Lap("Detections");
        _finder.Update(_regions, seconds, isFirst: !Flow.IsMeasured);
        Clock?.Lap("Tracks");
        Namer?.Look([.. Objects], _finder.Tracker, Foreground.Model.Mask, _lastTime);
        Clock?.Lap("Names");
        Weigh(seconds);
        _resting.Settle();
        Learn(elapsed ?? 0);
        Clock?.Lap("Confidence and learning");
    }

    private void Weigh(float seconds)
    {
        var hidden = Foreground.Weather.Share * Moving.Pixels.Length;
        foreach (var each in Objects)
        {
            if (each.Rest is null)
            {
                each.Observe(BlobEvidence.Of(each.Blob, Moving.Pixels, Foreground), seconds);
            }

            each.NoteSudden(_sudden.ShareOf(each.Extent), _sudden.IsRecent, Objects);
            (each.Anchorage, each.Blackness) = (_anchored.ShareOf(each.Blob), _blackout.ShareOf(each.Blob));
            _doubts.Assess(each, _view.Confidence);
            hidden += Doubts.Obscures(each.Doubt) ? (1 - each.Confidence) * each.Blob.Area : 0;
        }

        IsObscured = Math.Max(hidden, _sudden.Area) > Settings.Obscured * Moving.Pixels.Length;
    }

    private void Learn(float seconds)
    {
        _unlearned += seconds;
        if (_unlearned >= Settings.LearningInterval)
        {
            Foreground.Model.Learn(_unlearned);
            _unlearned = 0;
        }
    }
}
