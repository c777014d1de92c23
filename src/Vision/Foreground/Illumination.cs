using System.Numerics;
using System.Numerics.Tensors;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision.Foreground;

/// <summary>How the empty view is lit in one frame: an exposure for the whole, and a gain at each pixel.</summary>
internal sealed class Illumination : IDisposable
{
    // In grey levels: a rise in the median departure from the view that puts the exposure in doubt.
    private const float Misfit = 2;

    // A range of gain among neighbouring cells that the tolerances cover anyway.
    private const float Slight = 0.1f;

    // In grey levels: above this, red, green or blue is clipped, and the hue is lost.
    private const float NearWhite = 215;

    // The change of gain in a frame that shows the edge of a beam or a shadow passing.
    private const float Sweep = 0.2f;

    // The share of some ground that must be lit otherwise by so much for the light there to be uneven.
    private const float UnevenShare = 0.15f;

    private const int NoiseSamples = 600;

    private readonly Size _size;
    private readonly ExposureMeter _meter;
    private readonly ExposureMeter _flicker;
    private readonly GroundCells _cells;
    private readonly Plane<float> _low;
    private readonly Plane<float> _high;
    private readonly Plane<float> _leeway;
    private readonly Plane<float> _change;
    private readonly float[] _earlier;
    private readonly Mat _around = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));
    private float[]? _before;
    private float _misfit;
    private bool _hasLeeway;

    public Illumination(Size size, ForegroundSettings settings)
    {
        _size = size;
        (_meter, _flicker) = (new ExposureMeter(size.Width * size.Height), new ExposureMeter(NoiseSamples));
        _cells = new GroundCells(size, settings);
        (_low, _high, _leeway) = (new(_cells.Gains.Size), new(_cells.Gains.Size), new(_cells.Gains.Size));
        (_change, _earlier) = (new(_cells.Gains.Size), [.. _cells.Levels.Select(_ => float.NaN)]);
        (Gain, Leeway, HalfLeeway) = (new(size), new(size), new(ColourFrame.ChromaSize(size)));
    }

    /// <summary>The light of the view as a whole.</summary>
    public ExposureMeter.Change Exposure { get; private set; } = new(1, 0);

    /// <summary>The light at each pixel, over that of the view as a whole.</summary>
    public Plane<float> Gain { get; }

    /// <summary>How far either side of that the gain may be, near the edge of a shadow or a beam.</summary>
    public Plane<float> Leeway { get; }

    /// <summary>At half the size: from 0 up, how far the light may have changed the ground's colour.</summary>
    public Plane<float> HalfLeeway { get; }

    /// <summary>In grey levels: the median change of a pixel from one frame to the next, apart from exposure.</summary>
    public float Noise => _flicker.Noise;

    public bool IsGround(int x, int y) => _cells.IsGround(_cells.CellOf(x, y));

    /// <summary>Whether the light on the ground at or beside a pixel has just changed markedly.</summary>
    public bool IsMoving(int x, int y) => _change.Pixels[_cells.CellOf(x, y)] > Sweep;

    /// <summary>Whether much of the ground in a part of the frame is lit otherwise than the view as a whole.</summary>
    public bool IsUneven(Extent part)
    {
        var last = new Vector2(_size.Width - 1, _size.Height - 1);
        var (from, to) = (Vector2.Clamp(part.Min, default, last), Vector2.Clamp(part.Max, default, last));
        var (top, left) = Math.DivRem(_cells.CellOf((int)from.X, (int)from.Y), _cells.Gains.Width);
        var (bottom, right) = Math.DivRem(_cells.CellOf((int)to.X, (int)to.Y), _cells.Gains.Width);
        var (ground, odd) = (0, 0);
        for (var y = top; y <= bottom; y++)
        {
            for (var cell = (y * _cells.Gains.Width) + left; cell <= (y * _cells.Gains.Width) + right; cell++)
            {
                ground += _cells.IsGround(cell) ? 1 : 0;
                odd += _cells.IsGround(cell) && Math.Abs(_earlier[cell] - 1) > Sweep ? 1 : 0;
            }
        }

        return odd > UnevenShare * ground;
    }

    /// <param name="frame">The frame.</param>
    /// <param name="bytes">The same, as it was given.</param>
    /// <param name="view">The empty view.</param>
    /// <param name="spread">Its mean absolute departure.</param>
    public void Measure(float[] frame, Plane<byte> bytes, float[] view, float[] spread)
    {
        MeasureNoise(bytes.Pixels);
        var (earlier, measured) = (Exposure, _meter.Measure(view, bytes.Pixels));
        Find(measured);

        // An object that fills half the frame fools the meter, and then the earlier exposure explains more.
        var isFooled = _meter.Noise > _misfit + Misfit
            && _cells.TexturedGround(view) is var found
            && Find(earlier).TexturedGround(view) > found;
        if (!isFooled)
        {
            _misfit = _meter.Noise;
            _ = Exposure == measured ? _cells : Find(measured);
        }

        _cells.Complete(frame, view);
        NoteChange();
        Spread();

        GroundCells Find(ExposureMeter.Change exposure)
        {
            Exposure = exposure;
            _cells.Find(frame, view, spread, exposure, Noise);
            return _cells;
        }
    }

    public void Dispose()
    {
        IDisposable[] parts = [_cells, _low, _high, _leeway, _change, _around, Gain, Leeway, HalfLeeway];
        Array.ForEach(parts, part => part.Dispose());
    }

    private void MeasureNoise(byte[] frame)
    {
        // A prime step falls on no pattern of rows or columns.
        Span<byte> samples = stackalloc byte[NoiseSamples];
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = frame[i * 7919 % frame.Length];
        }

        _flicker.Measure(_before ??= Array.ConvertAll(samples.ToArray(), level => (float)level), samples);
        TensorPrimitives.ConvertTruncating<byte, float>(samples, _before);
    }

    // Each cell is compared with when it last showed the ground.
    private void NoteChange()
    {
        for (var cell = 0; cell < _earlier.Length; cell++)
        {
            var gain = _cells.IsGround(cell) ? _cells.Gains.Pixels[cell] : _earlier[cell];
            _change.Pixels[cell] = float.MaxNumber(0, Math.Abs(gain - _earlier[cell]));
            _earlier[cell] = gain;
        }

        Cv2.Dilate(_change.Mat, _change.Mat, _around, iterations: 2);
    }

    private void Spread()
    {
        var (gains, isUneven) = (_cells.Gains, false);
        Cv2.Erode(gains.Mat, _low.Mat, _around);
        Cv2.Dilate(gains.Mat, _high.Mat, _around);
        for (var cell = 0; cell < gains.Pixels.Length; cell++)
        {
            var (low, high) = (_low.Pixels[cell], _high.Pixels[cell]);
            var leeway = Math.Max(0, ((high - low) / 2) - (Slight * high));
            gains.Pixels[cell] = Math.Clamp(gains.Pixels[cell], low + leeway, high - leeway);
            _leeway.Pixels[cell] = leeway;
            _high.Pixels[cell] = Math.Max(0, Math.Max(high - 1, 1 - low) - Slight)
                + Math.Max(0, (_cells.Levels[cell] - NearWhite) / (byte.MaxValue - NearWhite));
            isUneven |= leeway > 0 || _high.Pixels[cell] > 0;
        }

        Cv2.Resize(gains.Mat, Gain.Mat, _size);
        if (isUneven || _hasLeeway)
        {
            Cv2.Resize(_leeway.Mat, Leeway.Mat, _size);
            Cv2.Resize(_high.Mat, HalfLeeway.Mat, HalfLeeway.Size);
        }

        _hasLeeway = isUneven;
    }
}
