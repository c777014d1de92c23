using System.Numerics;
using ChangeDetection.Vision.Silhouettes;
using OpenCvSharp;

namespace ChangeDetection.Vision.Figures;

/// <summary>Finds and follows whole objects, moving or not, against the empty view.</summary>
internal sealed class FigureAnalyser : IDisposable
{
    // In seconds: the view is followed this often, which is as good as in every frame and costs less.
    private const float LearningInterval = 0.3f;

    private readonly FigureSettings _settings = FigureSettings.Default;
    private readonly SilhouetteDetector _view;
    private readonly BlobFinder _blobs;
    private readonly FigureTracker _tracker;
    private readonly ColourFrame _given;
    private readonly ColourFrame _registered;
    private readonly Plane<byte> _moving;
    private readonly byte[] _before;
    private readonly RestingLayer _resting;
    private float _unlearned;
    private bool _isFirst = true;

    public FigureAnalyser(EmptyView view, byte[]? watched)
    {
        var size = new Size(view.Width, view.Height);
        (_view, _blobs) = (new SilhouetteDetector(view, watched), new BlobFinder(size));
        (_registered, _moving, _before) = (new ColourFrame(size), new Plane<byte>(size), new byte[view.Y.Length]);
        _given = new ColourFrame(size);
        _tracker = new FigureTracker(_settings);
        _resting = new RestingLayer(_tracker.Figures, _view, _settings);
    }

    public IReadOnlyList<Figure> Figures => _tracker.Figures;

    public SilhouetteDetector View => _view;

    /// <summary>Takes the next frame.</summary>
    /// <param name="luma">As the camera gave it.</param>
    /// <param name="chroma">Its planes of U and V, if it has any.</param>
    /// <param name="shift">How far it lies from the learned view.</param>
    /// <param name="seconds">The time since the frame before.</param>
    /// <param name="isRelit">Says whether a foreground is a change of light that no gain describes.</param>
    public void Process(
        ReadOnlySpan<byte> luma,
        ReadOnlySpan<byte> chroma,
        Vector2 shift,
        float seconds,
        Func<Plane<byte>, bool> isRelit)
    {
        _given.Set(luma, chroma);
        var frame = shift == default ? _given : _registered;
        if (shift != default)
        {
            _registered.Register(_given, shift);
        }

        _view.Detect(frame, shift);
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
        _resting.SetAside(_moving, seconds);
        var blobs = _blobs.Find(_moving, _settings.LeastPart);
        foreach (var blob in blobs)
        {
            blob.Evidence = BlobEvidence.Of(blob, frame.Y, _isFirst ? frame.Y.Pixels : _before, _view.Luma);
        }

        _tracker.Update(blobs, seconds, _isFirst);
        _resting.Settle();
        Learn(seconds);
        frame.Y.Pixels.CopyTo(_before, 0);
        _isFirst = false;
    }

    /// <summary>Forgets the figures, as after a hole in the recording.</summary>
    public void StartAfresh()
    {
        _tracker.Figures.Clear();
        _isFirst = true;
    }

    /// <summary>Sets a mask to 255 on the objects, and to 0 elsewhere.</summary>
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
        IDisposable[] parts = [_view, _blobs, _given, _registered, _moving, _resting];
        Array.ForEach(parts, part => part.Dispose());
    }

    private void Learn(float seconds)
    {
        _unlearned += seconds;
        if (_unlearned >= LearningInterval)
        {
            Paint(_moving, figure => figure is { Missed: 0, IsSolid: true });
            _view.Learn(_moving, _unlearned);
            _unlearned = 0;
        }
    }
}
