using System.Numerics;
using ChangeDetection.Vision.Camera;
using ChangeDetection.Vision.Flow;
using ChangeDetection.Vision.Silhouettes;
using ChangeDetection.Vision.Tracking;
using OpenCvSharp;

namespace ChangeDetection.Vision.Figures;

/// <summary>Finds and follows whole objects, moving or not, against the empty view.</summary>
internal sealed class FigureAnalyser : IDisposable
{
    private readonly FigureSettings _settings;
    private readonly SilhouetteDetector _view;
    private readonly Precipitation _weather;
    private readonly LostBands _bands;
    private readonly BlobFinder _blobs = new();
    private readonly FigureTracker _tracker;
    private readonly RestingLayer _resting;
    private readonly FlowScreen _screen;
    private readonly ColourFrame _given;
    private readonly ColourFrame _registered;
    private readonly Plane<byte> _moving;
    private readonly byte[] _before;
    private readonly Mat _margin = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(5, 5));
    private ColourFrame _frame;
    private int _lostRows;
    private float _unlearned;
    private bool _isFirst = true;

    public FigureAnalyser(EmptyView view, byte[]? watched)
    {
        var size = new Size(view.Width, view.Height);
        _view = new SilhouetteDetector(view, watched);
        (_given, _registered, _before) = (new ColourFrame(size), new ColourFrame(size), new byte[view.Y.Length]);
        (_moving, Support, _frame) = (new Plane<byte>(size), new Plane<byte>(size), _given);
        _weather = new Precipitation(view.Y.Length, SilhouetteSettings.Default);
        _settings = FigureSettings.Default.ForSharpness(_view.Luma.Sharpness);
        _bands = new LostBands(view.Height, _settings.Probation);
        _tracker = new FigureTracker(_settings, new Vector2(view.Width, view.Height));
        _resting = new RestingLayer(_tracker.Figures, _view, _settings);
        _screen = new FlowScreen(_view.Luma, _weather, _settings.Blurred);
    }

    /// <summary>Set by the benchmark.</summary>
    public StageClock? Clock { get; init; }

    public IReadOnlyList<Figure> Figures => _tracker.Figures;

    /// <summary>The frame last given, moved back to where the view was learned and rid of snow and rain.</summary>
    public Plane<byte> Luma => _frame.Y;

    /// <summary>255 on and around whatever may be an object, and 0 on bare ground and on disturbances.</summary>
    public Plane<byte> Support { get; }

    /// <summary>Whether disturbances hide so much of that frame that events could be missed.</summary>
    public bool IsObscured { get; private set; }

    /// <summary>Whether snow or rain is falling, which takes bites out of every outline.</summary>
    public bool IsInWeather => _weather.IsFalling;

    /// <summary>Takes the next frame.</summary>
    /// <param name="luma">As the camera gave it.</param>
    /// <param name="chroma">Its planes of U and V, if it has any.</param>
    /// <param name="pose">Where it shows the learned view.</param>
    /// <param name="seconds">The time since the frame before.</param>
    /// <param name="isRelit">Says whether a foreground is a change of light that no gain describes.</param>
    public void Process(
        ReadOnlySpan<byte> luma,
        ReadOnlySpan<byte> chroma,
        CameraPose pose,
        float seconds,
        Func<Plane<byte>, bool> isRelit)
    {
        _given.Set(luma, chroma);
        _frame = pose == default ? _given : _registered;
        if (pose != default)
        {
            _registered.Register(_given, pose);
        }

        var wereLost = _lostRows;
        FindForeground(pose.Shift, seconds, isRelit);
        Clock?.Lap("Long-term foreground");
        _resting.SetAside(_moving, seconds);
        var blobs = _blobs.Find(_moving, _settings.LeastPart);
        foreach (var blob in blobs)
        {
            blob.Evidence = BlobEvidence.Of(
                blob, _moving.Pixels, Luma, _weather.Untouched, _isFirst ? Luma.Pixels : _before, _view.Luma);
        }

        _tracker.Update(blobs, seconds, _isFirst, isRevealed: _lostRows < wereLost);
        _resting.Settle();
        MarkSupport();
        Learn(seconds);
        Luma.Pixels.CopyTo(_before, 0);
        _isFirst = false;
    }

    /// <summary>
    /// Whether a part of the frame lies in a figure that has proved to be no disturbance, and is not scenery.
    /// </summary>
    public bool Confirms(Extent part)
    {
        foreach (var figure in _tracker.Figures)
        {
            if (figure is { Missed: 0, IsDisturbance: false, IsConfirmed: true, IsDistinct: true }
                && !(figure.IsScenery && figure.Age > _settings.Settling)
                && part.Meet(figure.Extent).Area > Math.Min(part.Area, figure.Extent.Area) / 4)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The box of the one object that a part of the frame belongs to, or else that part.</summary>
    public Extent Around(Extent part)
    {
        foreach (var figure in _tracker.Figures)
        {
            if (figure is { IsObject: true, IsGroup: false } && part.ShareIn(figure.Extent) > 0.6f)
            {
                return figure.Extent;
            }
        }

        return part;
    }

    /// <summary>Whether a part of the frame is in or beside a patch of light or shade, which may cling to it.</summary>
    public bool IsInPatchyLight(Extent part) =>
        _view.Luma.Light.IsUneven(part.Grown(new Vector2(MathF.Sqrt(part.Area) / 2)));

    /// <summary>Takes back the flow into that frame which is not that of objects.</summary>
    public void Screen(FlowField flow) => _screen.Apply(flow, Luma);

    /// <summary>Forgets the figures, as after a hole in the recording.</summary>
    public void StartAfresh()
    {
        _tracker.Figures.Clear();
        (_isFirst, IsObscured) = (true, false);
    }

    /// <summary>Sets a mask to 255 on some of the figures, and to 0 elsewhere.</summary>
    public void Paint(Plane<byte> mask, Func<Figure, bool> which)
    {
        Array.Clear(mask.Pixels);
        foreach (var figure in _tracker.Figures)
        {
            if (which(figure))
            {
                figure.Blob.Paint(mask, 255);
            }
        }
    }

    public void Dispose()
    {
        IDisposable[] parts = [_view, _given, _registered, _moving, _resting, _margin, Support];
        Array.ForEach(parts, part => part.Dispose());
    }

    private void FindForeground(Vector2 shift, float seconds, Func<Plane<byte>, bool> isRelit)
    {
        if (_isFirst)
        {
            // Flakes are told by the view in the present light, which the first frame has yet to show.
            _view.Detect(_frame, shift);
        }

        _weather.Remove(Luma, _view.Luma, _isFirst ? null : seconds);
        var smeared = Luma.Height - Smear.Remove(Luma, _view.Luma.Expected);
        _view.Detect(_frame, shift);
        _view.Mask.Pixels.AsSpan(^(smeared * Luma.Width)).Clear();
        var follows = !_isFirst && seconds <= _settings.LongestStep;
        _lostRows = smeared + _bands.Remove(_view.Mask, Luma, _view.Luma.Expected, follows ? seconds : null);
        if (isRelit(_view.Mask))
        {
            _view.Replace();
            StartAfresh();
        }

        if (_isFirst)
        {
            _resting.Begin();
        }

        _view.Mask.Pixels.CopyTo(_moving.Pixels, 0);
    }

    private void MarkSupport()
    {
        Paint(_moving, figure => figure is { Missed: 0, IsDisturbance: false });
        Cv2.Dilate(_moving.Mat, Support.Mat, _margin);
        var hidden = (_lostRows * Luma.Width) + (_weather.Share * _before.Length);
        foreach (var figure in _tracker.Figures)
        {
            hidden += figure is { Missed: 0, IsDisturbance: true } ? figure.Blob.Area : 0;
        }

        IsObscured = hidden > _settings.Obscured * _before.Length;
    }

    private void Learn(float seconds)
    {
        _unlearned += seconds;
        if (_unlearned >= _settings.LearningInterval && _lostRows == 0)
        {
            Paint(_moving, figure => figure is { Missed: 0 } and ({ IsSolid: true } or { IsFromNowhere: true }));
            _view.Learn(_moving, _unlearned);
            _unlearned = 0;
        }
    }
}
