using System.Numerics;
using System.Numerics.Tensors;
using OpenCvSharp;

namespace ChangeDetection.Vision.Foreground;

/// <summary>
/// Background subtraction and its clean-up. OpenCV's MOG2 cannot start from a stored view, follow a change of
/// exposure or be told to keep an object that has stopped, so the pixel model is our own.
/// </summary>
internal sealed class ForegroundDetector : IDisposable
{
    private readonly ForegroundSettings _settings;
    private readonly PixelModel _model;
    private readonly ExposureMeter _exposure;
    private readonly LocalLight _localLight;
    private readonly Plane<byte> _held;
    private readonly Plane<byte> _specks;
    private readonly Plane<byte>? _watched;
    private readonly Mat _speck = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(2, 2));

    // Taller than wide, to join a person's parts without joining people side by side.
    private readonly Mat _gap = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 5));
    private readonly Mat _outline = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));

    /// <param name="background">The view to start from.</param>
    /// <param name="watched">255 where foreground counts and 0 where it is ignored; null to watch everything.</param>
    /// <param name="settings">Null for the defaults.</param>
    public ForegroundDetector(Background background, byte[]? watched = null, ForegroundSettings? settings = null)
    {
        _settings = settings ?? new();
        var size = new Size(background.Width, background.Height);
        _model = new PixelModel(background, _settings);
        _exposure = new ExposureMeter(background.Level.Length);
        _localLight = new LocalLight(size, _settings);
        (Mask, Covered) = (new Plane<byte>(size), new Plane<byte>(size));
        (_held, _specks) = (new Plane<byte>(size), new Plane<byte>(size));
        if (watched is not null)
        {
            _watched = new Plane<byte>(size);
            watched.CopyTo(_watched.Pixels, 0);
        }
    }

    /// <summary>255 on the latest frame's foreground, 0 elsewhere.</summary>
    public Plane<byte> Mask { get; }

    /// <summary>The mask and one pixel around it.</summary>
    public Plane<byte> Covered { get; }

    /// <summary>Whether the latest frame was full of specks, as in rain or snow.</summary>
    public bool IsCluttered { get; private set; }

    /// <summary>Whether most of the view has just changed in a way that no exposure explains, as to infrared.</summary>
    public bool HasNewTones { get; private set; }

    /// <summary>Finds the foreground, and returns how the light has changed since the frame before.</summary>
    /// <param name="frame">The frame, already stabilised.</param>
    /// <param name="shift">How far it was moved, which leaves a strip at its edge with nothing true in it.</param>
    /// <param name="support">0 where there is known to be no object; null if that is not known.</param>
    public ExposureMeter.Change Detect(Plane<byte> frame, Vector2 shift, Plane<byte>? support = null)
    {
        var usualNoise = _exposure.Noise;
        var light = _exposure.Measure(_model.Level, frame.Pixels);
        HasNewTones = _exposure.Noise >= Math.Max(_settings.MaxResidual, 3 * usualNoise);
        _model.Compare(frame.Pixels, light, _exposure.Noise, Mask.Pixels);
        if (shift != Vector2.Zero)
        {
            ClearEdge(shift);
        }

        if (_watched is not null)
        {
            Cv2.BitwiseAnd(Mask.Mat, _watched.Mat, Mask.Mat);
        }

        if (support is not null)
        {
            Cv2.BitwiseAnd(Mask.Mat, support.Mat, Mask.Mat);
        }

        RemoveSpecks();
        Cv2.MorphologyEx(Mask.Mat, Mask.Mat, MorphTypes.Close, _gap);
        Cv2.Dilate(Mask.Mat, Covered.Mat, _outline);
        return light;
    }

    /// <summary>
    /// Takes the frame for the empty view. Objects in it leave ghosts, which never travel and soon fade.
    /// </summary>
    public void Relearn(Plane<byte> frame)
    {
        TensorPrimitives.ConvertTruncating<byte, float>(frame.Pixels, _model.Level);
        Array.Clear(Mask.Pixels);
        Array.Clear(Covered.Pixels);
    }

    /// <summary>Keeps what is in the box from fading into the background at the next <see cref="Learn"/>.</summary>
    public void Hold(Rect box)
    {
        box = box.Intersect(new Rect(default, Mask.Size));
        for (var y = box.Top; y < box.Bottom; y++)
        {
            _held.Row(y).Slice(box.Left, box.Width).Fill(255);
        }
    }

    public void Learn(Plane<byte> frame, float seconds)
    {
        _localLight.Follow(frame, Covered, _model.Level);
        _model.Learn(frame.Pixels, Covered.Pixels, _held.Pixels, seconds);
        Array.Clear(_held.Pixels);
    }

    /// <summary>
    /// Whether the foreground in the box is a thing, and not the gap left by one that had become background: a
    /// thing's outline is in the frame, a gap's is in the background.
    /// </summary>
    public bool IsPresent(Plane<byte> frame, Rect box)
    {
        const int Reach = 2;
        const float Margin = 1.4f;
        box = new Rect(box.X - 1, box.Y, box.Width + 1, box.Height)
            .Intersect(new Rect(Reach, 0, Mask.Width - (2 * Reach) - 1, Mask.Height));
        var balance = 0f;
        for (var y = box.Top; y < box.Bottom; y++)
        {
            for (var i = (y * Mask.Width) + box.Left; i < (y * Mask.Width) + box.Right; i++)
            {
                if (Mask.Pixels[i] != Mask.Pixels[i + 1])
                {
                    var (left, right) = (i - Reach + 1, i + Reach);
                    balance += Math.Abs(frame.Pixels[left] - frame.Pixels[right])
                        - (Margin * Math.Abs(_model.Level[left] - _model.Level[right]));
                }
            }
        }

        return balance > 0;
    }

    public void Dispose()
    {
        IDisposable?[] parts = [Mask, Covered, _localLight, _held, _specks, _watched, _speck, _gap, _outline];
        Array.ForEach(parts, part => part?.Dispose());
    }

    private void RemoveSpecks()
    {
        Mask.Mat.CopyTo(_specks.Mat);

        // An opening, in two steps because a kernel of even size would shift the image.
        Cv2.Erode(Mask.Mat, Mask.Mat, _speck, new Point(0, 0));
        Cv2.Dilate(Mask.Mat, Mask.Mat, _speck, new Point(1, 1));

        // The thin parts of distant people are not specks.
        Cv2.Dilate(Mask.Mat, Covered.Mat, _gap);
        Cv2.Subtract(_specks.Mat, Covered.Mat, _specks.Mat);
        IsCluttered = Cv2.CountNonZero(_specks.Mat) > _settings.ClutterShare * Mask.Pixels.Length;
        if (IsCluttered)
        {
            Cv2.MorphologyEx(Mask.Mat, Mask.Mat, MorphTypes.Open, _outline);
        }
    }

    private void ClearEdge(Vector2 shift)
    {
        var (across, down) = ((int)Math.Ceiling(Math.Abs(shift.X)), (int)Math.Ceiling(Math.Abs(shift.Y)));
        for (var y = 0; y < Mask.Height; y++)
        {
            var row = Mask.Row(y);
            var isLost = shift.Y < 0 ? y < down : y >= Mask.Height - down;
            (isLost ? row : shift.X < 0 ? row[..across] : row[^across..]).Clear();
        }
    }
}
