using System.Numerics;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision.Camera;

/// <summary>Finds the learned view in each frame: whether it is there, and how far the camera has shaken.</summary>
internal sealed class ViewRegistration : IDisposable
{
    private readonly RegistrationSettings _settings;
    private readonly Background _background;
    private readonly byte[]? _watched;
    private readonly List<Point> _seen = [];
    private readonly PoseFitter _fitter = new();
    private readonly Vector2 _centre;
    private readonly Plane<byte> _stabilised;
    private readonly Plane<byte> _smooth;
    private ReferencePatch[] _patches;
    private bool _isInNewLight;
    private bool _isRenewed;
    private Vector2? _meanShift;
    private PhaseCorrelator? _correlator;
    private float _usualShare = 1;
    private int _sinceJolt;

    public ViewRegistration(Background background, byte[]? watched, RegistrationSettings settings)
    {
        (_settings, _sinceJolt) = (settings, settings.ShakeMemory);
        var size = new Size(background.Width, background.Height);
        _centre = new Vector2(size.Width - 1, size.Height - 1) / 2;
        (_stabilised, _smooth) = (new Plane<byte>(size), new Plane<byte>(size));
        background.Level.CopyTo(_stabilised.Pixels, 0);
        Smooth(_stabilised);
        (_background, _watched) = (background with { Level = [.. _smooth.Pixels] }, watched);
        _patches = ReferencePatch.Choose(_background, watched, settings);
    }

    public CameraPose Pose { get; private set; }

    /// <summary>How far the view lies from where it was learned, in pixels.</summary>
    public Vector2 Shift => Pose.Shift;

    /// <summary>Up to 1: how sure it is that the view which was found is the one that was learned.</summary>
    public float Confidence { get; private set; } = 1;

    public CameraState Find(Plane<byte> frame)
    {
        if (_patches.Length < _settings.MinPatches)
        {
            return CameraState.Fine;
        }

        frame = Smooth(frame);
        var best = Refine(frame, Pose);
        _isInNewLight = false;

        // Searching the whole frame is slow, so it waits until markedly fewer patches than of late are in place.
        // A shaking camera always needs it: on paving, patches that are a few pixels out still find something.
        var expected = Math.Min(_settings.SufficientFoundShare, 0.8f * _usualShare);
        if (best.Share < Math.Max(_settings.MinFoundShare, expected) || _sinceJolt < _settings.ShakeMemory)
        {
            _correlator ??= new PhaseCorrelator(_background);
            var (shift, agreement) = _correlator.Match(frame);
            var searched = Refine(frame, Pose with { Shift = shift });
            best = searched.Quality > best.Quality ? searched : Refine(frame, Pose);
            var least = Vector2.Distance(shift, Shift) < _settings.Jolt
                ? _settings.MinPhaseCorrelationInPlace
                : _settings.MinPhaseCorrelation;
            if (best.Share < _settings.MinFoundShare && agreement > least && best.Contrast > _settings.MinContrast)
            {
                var sure = (float)Math.Min(1, agreement / _settings.MinPhaseCorrelation);
                Confidence = float.Lerp(_settings.LeastConfidence, 1, sure);

                // Compression wipes faint patches out of a picture that shakes, with no change in its light.
                return MatchesByPixel(frame) ? Accept(frame, Pose with { Shift = shift }) : Renew(frame, shift);
            }
        }

        if (best.Contrast < (best.Share < _settings.MinFoundShare ? 2 * _settings.MinContrast : _settings.MinContrast))
        {
            return CameraState.Covered;
        }

        if (best.Share < _settings.MinFoundShare)
        {
            return MatchesByPixel(Stabilise(frame)) ? Accept(frame, Pose) : CameraState.Different;
        }

        _usualShare = float.Lerp(_usualShare, best.Share, 0.1f);
        Confidence = _isRenewed ? Confidence : 1;
        return Accept(frame, best.Pose);
    }

    /// <summary>The frame last searched, moved back to where the view was learned.</summary>
    public Plane<byte> Stabilise(Plane<byte> frame)
    {
        if (Pose == default)
        {
            return frame;
        }

        Pose.Undo(frame, _stabilised);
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

    private CameraState Accept(Plane<byte> frame, CameraPose pose)
    {
        var isJolt = _meanShift is not null && Vector2.Distance(pose.Shift, Shift) > _settings.Jolt;
        _sinceJolt = isJolt ? 0 : Math.Min(_sinceJolt + 1, _settings.ShakeMemory);
        Pose = pose.Roll == 0 && pose.Shift.Length() < _settings.MinShake ? default : pose;
        _meanShift = Vector2.Lerp(_meanShift ?? Shift, Shift, _settings.ShiftRate);
        var side = Math.Max(frame.Width, frame.Height);
        var hasMoved = Math.Min(Shift.Length(), _meanShift.Value.Length()) > _settings.MaxShake * side;
        return hasMoved || Shift.Length() > _settings.MaxSwing * side ? CameraState.Moved : CameraState.Fine;
    }

    // The same view in quite another light, such as infrared, needs patches of its own.
    private CameraState Renew(Plane<byte> frame, Vector2 shift)
    {
        var state = Accept(frame, shift.Length() < 1.5f ? default : new CameraPose(shift, 0));
        if (state == CameraState.Fine
            && ReferencePatch.Choose(_background with { Level = Stabilise(frame).Pixels }, _watched, _settings)
                is var patches
            && patches.Length >= _settings.MinPatches)
        {
            (_patches, _isInNewLight, _isRenewed, _usualShare) = (patches, true, true, 1);
        }

        return state;
    }

    // Follows the patches until they are looked for at much the same whole pixels.
    private Fit Refine(Plane<byte> frame, CameraPose guess)
    {
        var fit = Measure(frame, guess);
        for (var step = 0; step < 4 && !IsSettled(); step++)
        {
            guess = fit.Pose;
            fit = Measure(frame, guess);
        }

        return fit;

        bool IsSettled() => Whole(fit.Pose.Shift) == Whole(guess.Shift)
            && Math.Abs(fit.Pose.Roll - guess.Roll) * _centre.X < _settings.MinShake;
    }

    private Fit Measure(Plane<byte> frame, CameraPose guess)
    {
        _seen.Clear();
        _fitter.Clear();
        var (contrast, quality) = (0f, 0f);
        foreach (var patch in _patches)
        {
            var place = new Vector2(patch.Corner.X, patch.Corner.Y) + new Vector2(ReferencePatch.Side / 2f) - _centre;
            var shift = Whole(guess.ShiftAt(place));
            var match = patch.MatchAt(frame, shift) ?? default;
            contrast += Math.Min(1, match.Contrast / patch.Contrast);
            if (match.Correlation >= _settings.MinCorrelation)
            {
                quality += match.Correlation;
                _seen.Add(patch.Corner);
                _fitter.Add(place, new Vector2(shift.X, shift.Y) + match.Offset);
            }
        }

        var pose = _seen.Count == 0 ? guess : _fitter.Fit(_settings.MinShake / _centre.X);
        pose = pose with { Roll = Math.Clamp(pose.Roll, -_settings.MaxRoll, _settings.MaxRoll) };
        return new Fit((float)_seen.Count / _patches.Length, pose, contrast / _patches.Length, quality);
    }

    /// <param name="Share">The share of the patches that were seen.</param>
    /// <param name="Pose">Where they put the view.</param>
    /// <param name="Contrast">The frame's contrast at the patches, as a share of their own.</param>
    /// <param name="Quality">The sum of the correlations of those that were seen.</param>
    private readonly record struct Fit(float Share, CameraPose Pose, float Contrast, float Quality);
}
