using System.Numerics;
using ChangeDetection.Vision.Camera;
using ChangeDetection.Vision.Figures;
using ChangeDetection.Vision.Flow;
using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Tracking;
using OpenCvSharp;

namespace ChangeDetection.Vision;

/// <summary>Finds and follows what moves in one clip, a frame at a time.</summary>
internal sealed class MotionAnalyser : IDisposable
{
    /// <summary>
    /// In seconds. It brings 25, 30, 50 and 60 frames a second down to between 10 and 13, so that a model suits all
    /// of them and faster cameras cost no more.
    /// </summary>
    public const double UsualInterval = 0.075;

    private readonly MotionSettings _settings;
    private readonly double _interval;
    private readonly RepeatDetector _repeats;
    private readonly ViewRegistration _view;
    private readonly ForegroundDetector _foreground;
    private readonly PatchFlow _flow;
    private readonly CutDetector _cuts;
    private readonly SmoothedFlow _smoothedFlow;
    private readonly RegionFinder _regions;
    private readonly ObjectTracker _objects;
    private readonly ObjectTracker _movers;
    private double _lastTime = double.NegativeInfinity;
    private double _lastLook;
    private double _lastSeen = double.NegativeInfinity;

    /// <param name="background">The empty view, which also sets the size of the frames.</param>
    /// <param name="watched">0 where activity is ignored; null to watch everything.</param>
    /// <param name="interval">The least time between the frames that are analysed.</param>
    /// <param name="settings">Null for the defaults.</param>
    public MotionAnalyser(
        Background background, byte[]? watched = null, double interval = UsualInterval, MotionSettings? settings = null)
    {
        _settings = settings ??= new();
        Size = new Size(background.Width, background.Height);
        _interval = interval;
        _repeats = new RepeatDetector(background.Level.Length, settings.Repeats);
        _view = new ViewRegistration(background, watched, settings.Registration);
        _foreground = new ForegroundDetector(background, watched, settings.Foreground);
        _flow = new PatchFlow(Size, settings.Flow);
        _cuts = new CutDetector(settings.Cuts);
        _smoothedFlow = new SmoothedFlow(_flow.Field.Columns, _flow.Field.Rows, settings.SmoothedFlow);
        _regions = new RegionFinder(Size, settings.Blobs);
        var view = new Extent(Vector2.Zero, new Vector2(Size.Width, Size.Height));
        _objects = new ObjectTracker(view, TrackRules.Objects with { Settings = settings.Tracker });
        _movers = new ObjectTracker(view, TrackRules.Movers with { Settings = settings.Tracker });
    }

    public Size Size { get; }

    /// <summary>Unless it is fine, there are no objects.</summary>
    public CameraState Camera { get; private set; }

    /// <summary>Whether the frame last given differed visibly from those before it.</summary>
    public bool HasChanged => _repeats.Changed > 0;

    /// <summary>How far the frame last analysed lay from the learned view, in whose pixels the tracks are.</summary>
    public Vector2 Shift => _view.Shift;

    /// <summary>255 on the foreground of the frame last analysed.</summary>
    public Plane<byte> Mask => _foreground.Mask;

    /// <summary>Whole people and vehicles, or groups of them that cannot be told apart.</summary>
    public IReadOnlyList<Track> Objects => _objects.Tracks;

    /// <summary>The same foreground, divided wherever its motion differs.</summary>
    public IReadOnlyList<Track> Movers => _movers.Tracks;

    /// <summary>
    /// If set, it is given each frame first, and says where there may be objects. This disposes of it.
    /// </summary>
    public FigureAnalyser? LongTerm { get; init; }

    /// <summary>Set by the benchmark.</summary>
    public StageClock? Clock { get; init; }

    private bool IsQuiet => Objects.Count == 0 && Movers.Count == 0 && _repeats.Changed < _settings.MinChangedPixels;

    /// <summary>Takes the next frame. Returns false if it was passed over, as too soon or as a repeat.</summary>
    public bool Process(Plane<byte> frame, double time, ReadOnlySpan<byte> chroma = default)
    {
        Clock?.Start();
        var mayFreeze = Camera == CameraState.Frozen || CountMoving() > 1;
        var stoodStill = _repeats.Update(
            frame.Pixels, time, mayFreeze ? double.PositiveInfinity : _settings.MaxRepeat);
        if ((stoodStill > 0 && stoodStill <= _settings.MaxStep) || time - _lastTime < _interval - 1e-6)
        {
            return false;
        }

        var follows = time - _lastTime <= _settings.MaxStep && Camera == CameraState.Fine;
        var seconds = (float)(follows ? time - _lastTime : UsualInterval);
        _lastTime = time;

        // What stopped dead did so at the start of the wait, and must not be looked for further on.
        seconds = _repeats.Changed < _settings.MinChangedPixels
            ? Math.Min(seconds, (float)(2 * UsualInterval))
            : seconds;
        Clock?.Lap("Repeats and stillness");
        if (follows && IsQuiet && time - _lastLook < _settings.QuietInterval)
        {
            return true;
        }

        // The background learns for all the time since it last did, in which quiet frames may have been passed over.
        var sinceLook = follows ? (float)(time - _lastLook) : seconds;
        _lastLook = time;
        Camera = stoodStill > 0 ? CameraState.Frozen : _view.Find(frame);
        Clock?.Lap("Finding the view");
        if (Camera == CameraState.Fine)
        {
            FindFigures(frame, chroma, time);
            Clock?.Lap("Figures");
            var steadied = LongTerm?.Luma ?? _view.Stabilise(frame);
            Analyse(steadied, seconds, waited: Math.Max(0, sinceLook - seconds), follows);
        }
        else
        {
            ResetTracks();
        }

        return true;
    }

    public void Dispose()
    {
        LongTerm?.Dispose();
        _view.Dispose();
        _foreground.Dispose();
        _flow.Dispose();
        _regions.Dispose();
    }

    // Figures outlast a brief loss of the view, since they need no flow.
    private void FindFigures(Plane<byte> frame, ReadOnlySpan<byte> chroma, double time)
    {
        var follows = time - _lastSeen <= _settings.MaxStep;
        if (!follows)
        {
            LongTerm?.StartAfresh();
        }

        var seconds = (float)(follows ? time - _lastSeen : UsualInterval);
        LongTerm?.Process(frame.Pixels, chroma, _view.Pose, seconds, _view.IsRelit);
        _lastSeen = time;
    }

    private void Analyse(Plane<byte> frame, float seconds, float waited, bool follows)
    {
        var light = _foreground.Detect(frame, _view.Shift, LongTerm?.Support);

        // Something very near changes most of the view too, but the long-term foreground then holds it.
        var hasNewTones = _foreground.HasNewTones
            && (LongTerm is null || 4 * Cv2.CountNonZero(LongTerm.Support.Mat) < frame.Pixels.Length);
        if (hasNewTones || _view.IsRelit(_foreground.Mask))
        {
            _foreground.Relearn(frame);
            follows = false;
        }

        Clock?.Lap("Foreground");
        seconds = _flow.Update(frame, _foreground, follows ? light : null, seconds);
        if (!follows || _cuts.IsCut(_flow.Field))
        {
            ResetTracks();
        }

        LongTerm?.Screen(_flow.Field);
        seconds *= _smoothedFlow.StepsTaken(_flow.Field, seconds);
        _smoothedFlow.Update(_flow.Field, seconds);
        Clock?.Lap("Flow");
        _regions.Find(_foreground.Mask, _flow.Field, _smoothedFlow, seconds);
        Clock?.Lap("Regions");
        _objects.Update(_regions.Objects, seconds);
        _movers.Update(_regions.Movers, seconds);
        Clock?.Lap("Tracks");
        HoldObjects(frame);
        _foreground.Learn(frame, seconds + waited);
        Clock?.Lap("Learning the background");
    }

    private int CountMoving()
    {
        var count = 0;
        for (var i = 0; i < Objects.Count; i++)
        {
            count += Objects[i] is { IsVisible: true, TimeStill: 0 } ? 1 : 0;
        }

        return count;
    }

    private void ResetTracks()
    {
        _flow.Field.Forget();
        _smoothedFlow.Clear();
        _objects.Clear();
        _movers.Clear();
    }

    private void HoldObjects(Plane<byte> frame)
    {
        for (var i = 0; i < Objects.Count; i++)
        {
            var track = Objects[i];
            var (corner, size) = (track.Seen.Extent.Min, track.Seen.Extent.Size);
            var box = new Rect((int)corner.X - 1, (int)corner.Y - 1, (int)size.X + 2, (int)size.Y + 2);
            if (track is { Id: > 0 } and ({ HasTravelled: true } or { HasMovedWhole: true })
                && track.TimeStill < _settings.MaxStop
                && (track.TimeStill == 0 || _foreground.IsPresent(frame, box)))
            {
                _foreground.Hold(box);
            }
        }
    }
}
