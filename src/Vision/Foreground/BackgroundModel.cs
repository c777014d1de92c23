using System.Numerics;
using OpenCvSharp;

namespace ChangeDetection.Vision.Foreground;

/// <summary>
/// Background subtraction: the foreground is whatever differs from the empty view in luma or colour, once the light is
/// accounted for. Nothing in it fades with time; what is to become part of the view must be absorbed. OpenCV's MOG2
/// cannot start from a stored view, follow exposure, or be told to keep an object that has stopped.
/// </summary>
internal sealed class BackgroundModel : IDisposable
{
    // A departure of one tolerance is stored as this, so that a byte holds up to two. Averaged with its neighbours, a
    // clear object then ends at its true edge, a faint one counts if it is solid, and a speck does not.
    private const double Unit = 127.5;

    private readonly ForegroundSettings _settings;
    private readonly Plane<float> _luma;
    private readonly Plane<float> _chroma;
    private readonly Plane<byte> _halfBytes;
    private readonly Plane<byte> _bytes;
    private readonly Plane<byte>? _watched;
    private readonly Mat _gap = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 5));
    private readonly Mat _margin = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(5, 5));

    /// <param name="view">The view to start from.</param>
    /// <param name="watched">255 where foreground counts and 0 where it is ignored; null to watch everything.</param>
    /// <param name="settings">Null for the defaults.</param>
    public BackgroundModel(EmptyView view, byte[]? watched = null, ForegroundSettings? settings = null)
    {
        _settings = settings ?? ForegroundSettings.Default;
        var (size, half) = (new Size(view.Width, view.Height), ColourFrame.ChromaSize(new(view.Width, view.Height)));
        (Luma, Chroma) = (new LumaModel(view, _settings), new ChromaModel(view, _settings));
        (_luma, _chroma) = (new Plane<float>(size), new Plane<float>(half));
        (Mask, _bytes, _halfBytes) = (new Plane<byte>(size), new Plane<byte>(size), new Plane<byte>(half));
        if (watched is not null)
        {
            _watched = new Plane<byte>(size);
            watched.CopyTo(_watched.Pixels, 0);
        }
    }

    public LumaModel Luma { get; }

    public ChromaModel Chroma { get; }

    /// <summary>255 where the frame last given differs from the empty view, 0 elsewhere.</summary>
    public Plane<byte> Mask { get; }

    /// <param name="frame">The frame, already moved back to where the view was learned.</param>
    /// <param name="shift">How far it was moved, which leaves a strip at its edge with nothing true in it.</param>
    public void Detect(ColourFrame frame, Vector2 shift = default)
    {
        Luma.Compare(frame.Y, Chroma.HasColour, _luma.Pixels);
        Chroma.Compare(frame, Luma.Light, _chroma.Pixels);
        _luma.Mat.ConvertTo(Mask.Mat, MatType.CV_8UC1, Unit);
        if (Chroma.HasColour)
        {
            _chroma.Mat.ConvertTo(_halfBytes.Mat, MatType.CV_8UC1, Unit);
            Cv2.Resize(_halfBytes.Mat, _bytes.Mat, _bytes.Size);
            Cv2.Max(Mask.Mat, _bytes.Mat, Mask.Mat);
        }

        Cv2.Blur(Mask.Mat, _bytes.Mat, new Size(3, 3));
        Cv2.Threshold(_bytes.Mat, Mask.Mat, Unit * _settings.LeastDeparture, 255, ThresholdTypes.Binary);
        ClearEdge(shift);
        if (_watched is not null)
        {
            Cv2.BitwiseAnd(Mask.Mat, _watched.Mat, Mask.Mat);
        }

        Cv2.MorphologyEx(Mask.Mat, Mask.Mat, MorphTypes.Close, _gap);
    }

    /// <summary>
    /// Follows the ground that shows in the frame last given. Nothing is learned near the foreground.
    /// </summary>
    /// <param name="seconds">The time since the last call.</param>
    public void Learn(float seconds)
    {
        var rate = 1 - MathF.Exp(-seconds / _settings.Memory);
        Cv2.Dilate(Mask.Mat, _bytes.Mat, _margin);
        _bytes.Mat.ConvertTo(_luma.Mat, MatType.CV_32FC1, -rate / 255, rate);
        Luma.Learn(_luma.Pixels);
        Cv2.Resize(_luma.Mat, _chroma.Mat, _chroma.Size, interpolation: InterpolationFlags.Nearest);
        Chroma.Learn(_chroma.Pixels);
    }

    /// <summary>Where a pixel's chroma is, in planes of half the size.</summary>
    public int ChromaIndex(int x, int y) => (y / 2 * _chroma.Width) + (x / 2);

    /// <summary>Makes a pixel of the frame last given part of the view.</summary>
    public void Absorb(int x, int y)
    {
        Luma.Absorb((y * Mask.Width) + x);
        Chroma.Absorb(ChromaIndex(x, y));
    }

    /// <summary>Takes the frame last given for the empty view. Objects in it leave ghosts.</summary>
    public void Replace()
    {
        Luma.Replace();
        Chroma.Replace();
        Array.Clear(Mask.Pixels);
    }

    public void Dispose()
    {
        IDisposable?[] parts = [Luma, Mask, _luma, _chroma, _bytes, _halfBytes, _watched, _gap, _margin];
        Array.ForEach(parts, part => part?.Dispose());
    }

    private void ClearEdge(Vector2 shift)
    {
        var (across, down) = ((int)Math.Ceiling(Math.Abs(shift.X)), (int)Math.Ceiling(Math.Abs(shift.Y)));
        for (var y = 0; y < Mask.Height && shift != default; y++)
        {
            var row = Mask.Row(y);
            var isLost = shift.Y < 0 ? y < down : y >= Mask.Height - down;
            (isLost ? row : shift.X < 0 ? row[..across] : row[^across..]).Clear();
        }
    }
}
