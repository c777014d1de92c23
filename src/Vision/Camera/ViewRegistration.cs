using System.Numerics;
using System.Runtime.InteropServices;
using ChangeDetection.Vision.Foreground;
using OpenCvSharp;

namespace ChangeDetection.Vision.Camera;

/// <summary>Finds the learned view in each frame: whether it is there, and how far the camera has shaken.</summary>
internal sealed class ViewRegistration : IDisposable
{
    private readonly RegistrationSettings _settings;
    private readonly Background _background;
    private readonly byte[]? _watched;
    private readonly List<Point> _seen = [];
    private readonly List<float> _across = [];
    private readonly List<float> _down = [];
    private readonly Plane<byte> _stabilised;
    private readonly Plane<byte> _smooth;
    private ReferencePatch[] _patches;
    private bool _isInNewLight;
    private Vector2? _meanShift;
    private PhaseCorrelator? _correlator;
    private float _usualShare = 1;

    public ViewRegistration(Background background, byte[]? watched, RegistrationSettings settings)
    {
        _settings = settings;
        var size = new Size(background.Width, background.Height);
        (_stabilised, _smooth) = (new Plane<byte>(size), new Plane<byte>(size));
        background.Level.CopyTo(_stabilised.Pixels, 0);
        Smooth(_stabilised);
        (_background, _watched) = (background with { Level = [.. _smooth.Pixels] }, watched);
        _patches = ReferencePatch.Choose(_background, watched, settings);
    }

    /// <summary>How far the view lies from where it was learned, in pixels.</summary>
    public Vector2 Shift { get; private set; }

    public CameraState Find(Plane<byte> frame)
    {
        if (_patches.Length < _settings.MinPatches)
        {
            return CameraState.Fine;
        }

        frame = Smooth(frame);
        var best = Refine(frame, Shift);
        _isInNewLight = false;

        // Searching the whole frame is slow, so it waits until markedly fewer patches than of late are in place.
        var expected = Math.Min(_settings.SufficientFoundShare, 0.8f * _usualShare);
        if (best.Share < Math.Max(_settings.MinFoundShare, expected))
        {
            _correlator ??= new PhaseCorrelator(_background);
            var (shift, agreement) = _correlator.Match(frame);
            var searched = Refine(frame, shift);
            best = searched.Share > best.Share ? searched : Refine(frame, Shift);
            if (best.Share < _settings.MinFoundShare
                && agreement > _settings.MinPhaseCorrelation
                && best.Contrast > _settings.MinContrast)
            {
                return Renew(frame, shift);
            }
        }

        if (best.Contrast < (best.Share < _settings.MinFoundShare ? 2 * _settings.MinContrast : _settings.MinContrast))
        {
            return CameraState.Covered;
        }

        if (best.Share < _settings.MinFoundShare)
        {
            return MatchesByPixel(Stabilise(frame)) ? Accept(frame, Shift) : CameraState.Different;
        }

        _usualShare = float.Lerp(_usualShare, best.Share, 0.1f);
        return Accept(frame, best.Shift);
    }

    /// <summary>The frame last searched, moved back to where the view was learned.</summary>
    public Plane<byte> Stabilise(Plane<byte> frame)
    {
        if (Shift == Vector2.Zero)
        {
            return frame;
        }

        var centre = new Point2f(((frame.Width - 1) / 2f) + Shift.X, ((frame.Height - 1) / 2f) + Shift.Y);
        Cv2.GetRectSubPix(frame.Mat, frame.Size, centre, _stabilised.Mat);
        return _stabilised;
    }

    /// <summary>
    /// Whether many patches are both recognised and under the foreground. An object would hide them, so it is the
    /// light that has changed, in a way that gain and offset do not describe.
    /// </summary>
    public bool IsRelit(Plane<byte> mask)
    {
        var covered = 0;
        foreach (var corner in _seen)
        {
            var pixels = 0;
            for (var y = corner.Y; y < corner.Y + ReferencePatch.Side; y++)
            {
                pixels += mask.Row(y).Slice(corner.X, ReferencePatch.Side).Count((byte)255);
            }

            covered += 2 * pixels > ReferencePatch.Side * ReferencePatch.Side ? 1 : 0;
        }

        return _isInNewLight || covered >= Math.Max(3, _seen.Count / 6);
    }

    public void Dispose()
    {
        _stabilised.Dispose();
        _smooth.Dispose();
        _correlator?.Dispose();
    }

    private static Point Whole(Vector2 shift) => new(MathF.Round(shift.X), MathF.Round(shift.Y));

    private static float Median(List<float> values)
    {
        CollectionsMarshal.AsSpan(values).Sort();
        return values[values.Count / 2];
    }

    // Noise would drown faint patches.
    private Plane<byte> Smooth(Plane<byte> frame)
    {
        Cv2.GaussianBlur(frame.Mat, _smooth.Mat, new Size(3, 3), 0);
        return _smooth;
    }

    // Faint patches are easily lost. So long as most pixels are as they were, the background still serves.
    private bool MatchesByPixel(Plane<byte> frame)
    {
        var alike = 0;
        for (var i = 0; i < frame.Pixels.Length; i++)
        {
            alike += Math.Abs(frame.Pixels[i] - _background.Level[i]) < _settings.UnchangedWithin ? 1 : 0;
        }

        return alike > _settings.MinUnchangedShare * frame.Pixels.Length;
    }

    private CameraState Accept(Plane<byte> frame, Vector2 shift)
    {
        Shift = shift.Length() < _settings.MinShake ? Vector2.Zero : shift;
        _meanShift = Vector2.Lerp(_meanShift ?? Shift, Shift, _settings.ShiftRate);
        var side = Math.Max(frame.Width, frame.Height);
        var hasMoved = Math.Min(Shift.Length(), _meanShift.Value.Length()) > _settings.MaxShake * side;
        return hasMoved || Shift.Length() > _settings.MaxSwing * side ? CameraState.Moved : CameraState.Fine;
    }

    // The same view in quite another light, such as infrared, needs patches of its own.
    private CameraState Renew(Plane<byte> frame, Vector2 shift)
    {
        var state = Accept(frame, shift.Length() < 1.5f ? Vector2.Zero : shift);
        if (state == CameraState.Fine
            && ReferencePatch.Choose(_background with { Level = Stabilise(frame).Pixels }, _watched, _settings)
                is var patches
            && patches.Length >= _settings.MinPatches)
        {
            (_patches, _isInNewLight, _usualShare) = (patches, true, 1);
        }

        return state;
    }

    // Follows the patches until the nearest whole pixel stays the same.
    private Fit Refine(Plane<byte> frame, Vector2 guess)
    {
        var fit = Measure(frame, Whole(guess));
        for (var step = 0; step < 3 && Whole(fit.Shift) != Whole(guess); step++)
        {
            guess = fit.Shift;
            fit = Measure(frame, Whole(guess));
        }

        return fit;
    }

    private Fit Measure(Plane<byte> frame, Point shift)
    {
        _seen.Clear();
        _across.Clear();
        _down.Clear();
        var contrast = 0f;
        foreach (var patch in _patches)
        {
            var match = patch.MatchAt(frame, shift) ?? default;
            contrast += Math.Min(1, match.Contrast / patch.Contrast);
            if (match.Correlation >= _settings.MinCorrelation)
            {
                _seen.Add(patch.Corner);
                _across.Add(match.Offset.X);
                _down.Add(match.Offset.Y);
            }
        }

        var offset = _seen.Count == 0 ? Vector2.Zero : new Vector2(Median(_across), Median(_down));
        return new Fit(
            (float)_seen.Count / _patches.Length, new Vector2(shift.X, shift.Y) + offset, contrast / _patches.Length);
    }

    /// <param name="Share">The share of the patches that were seen.</param>
    /// <param name="Shift">Where they put the view.</param>
    /// <param name="Contrast">The frame's contrast at the patches, as a share of their own.</param>
    private readonly record struct Fit(float Share, Vector2 Shift, float Contrast);
}
