using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ChangeDetection.Vision.Foreground;
using OpenCvSharp;

namespace ChangeDetection.Vision.Silhouettes;

/// <summary>
/// Finds how the empty view is lit in one frame. Light leaves the ground's texture in place and changes smoothly from
/// cell to cell, so the bare ground is whatever can be reached from normally lit cells without crossing an edge. The
/// inside of a plain object may look like darker ground, but its outline shuts it off.
/// </summary>
internal sealed class Illumination : IDisposable
{
    private const int Side = 8;
    private const int Samples = Side * Side / 2;

    // In grey levels: added to both sides of a ratio, which is otherwise all noise in the dark.
    private const float Pedestal = 8;

    private readonly SilhouetteSettings _settings;
    private readonly Size _size;
    private readonly ExposureMeter _meter;
    private readonly ExposureMeter _flicker;
    private readonly Plane<float> _gains;
    private readonly bool[] _fits;
    private readonly bool[] _isGround;
    private readonly bool[] _isSet;
    private readonly int[] _queue;
    private ExposureMeter.Change _exposure = new(1, 0);
    private float[]? _before;
    private float _misfit;

    public Illumination(Size size, SilhouetteSettings settings)
    {
        (_size, _settings) = (size, settings);
        _meter = new ExposureMeter(size.Width * size.Height);
        _flicker = new ExposureMeter(size.Width * size.Height);
        _gains = new Plane<float>(new Size(size.Width / Side, size.Height / Side));
        var cells = _gains.Pixels.Length;
        (_fits, _isGround, _isSet, _queue) = (new bool[cells], new bool[cells], new bool[cells], new int[cells]);
        Gain = new Plane<float>(size);
    }

    /// <summary>The light at each pixel, over that of the view as a whole.</summary>
    public Plane<float> Gain { get; }

    /// <summary>The light of the view as a whole.</summary>
    public ExposureMeter.Change Exposure => _exposure;

    /// <summary>In grey levels: the median change of a pixel from one frame to the next, apart from exposure.</summary>
    public float Noise => _flicker.Noise;

    /// <summary>The share of the cells that show bare ground.</summary>
    public float GroundShare { get; private set; }

    public bool IsGround(int x, int y) =>
        _isGround[(y * _gains.Height / _size.Height * _gains.Width) + (x * _gains.Width / _size.Width)];

    public void Measure(float[] frame, Plane<byte> bytes, float[] view, float[] spread)
    {
        MeasureNoise(frame, bytes);
        var (before, usualMisfit) = (_exposure, _misfit);
        var measured = _meter.Measure(view, bytes.Pixels);
        Find(measured);
        _misfit = _meter.Noise;

        // An object that fills half the frame fools the meter, and then the earlier exposure explains more.
        if (_misfit > usualMisfit + 2 && TexturedGround(view) is var found)
        {
            Find(before);
            if (TexturedGround(view) > found)
            {
                _misfit = usualMisfit;
            }
            else
            {
                Find(measured);
            }
        }

        FillIn();
        Cv2.Resize(_gains.Mat, Gain.Mat, _size);

        void Find(ExposureMeter.Change exposure)
        {
            _exposure = exposure;
            FitCells(frame, view, spread);
            Flood();
        }
    }

    public void Dispose()
    {
        _gains.Dispose();
        Gain.Dispose();
    }

    private void MeasureNoise(float[] frame, Plane<byte> bytes)
    {
        _flicker.Measure(_before ??= [.. frame], bytes.Pixels);
        frame.CopyTo(_before, 0);
    }

    private int Corner(int cell) =>
        (cell / _gains.Width * (_size.Height - Side) / Math.Max(1, _gains.Height - 1) * _size.Width)
        + (cell % _gains.Width * (_size.Width - Side) / Math.Max(1, _gains.Width - 1));

    private float TexturedGround(float[] view)
    {
        var sum = 0f;
        for (var cell = 0; cell < _isGround.Length; cell++)
        {
            var at = Corner(cell);
            sum += _isGround[cell] ? Math.Min(20, Math.Abs(view[at] - view[at + ((Side - 1) * (_size.Width + 1))])) : 0;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitCells(float[] frame, float[] view, float[] spread)
    {
        var (scale, offset) = (Vector256.Create(_exposure.Gain), Vector256.Create(_exposure.Offset));
        var (white, stride) = (Vector256.Create(255f), 2 * _size.Width);
        for (var cell = 0; cell < _fits.Length; cell++)
        {
            var corner = Corner(cell);
            Vector256<float> seen = default, expected = default, usual = default, residual = default, texture = default;
            for (var (row, at) = (0, corner); row < Side / 2; row++, at += stride)
            {
                seen += Vector256.Create(frame, at);
                expected += Lit(at);
                usual += Vector256.Create(spread, at);
            }

            var mean = Vector256.Sum(expected) / Samples;
            var gain = ((Vector256.Sum(seen) / Samples) + Pedestal) / (mean + Pedestal);
            for (var (row, at) = (0, corner); row < Side / 2; row++, at += stride)
            {
                var lit = Lit(at);
                var predicted = ((lit + Vector256.Create(Pedestal)) * gain) - Vector256.Create(Pedestal);
                residual += Vector256.Abs(Vector256.Create(frame, at) - Vector256.MinNative(predicted, white));
                texture += Vector256.Abs(lit - Vector256.Create(mean));
            }

            // A slope of light within the cell leaves up to a quarter of the step to the next.
            var allowed = _settings.GroundResidual + Noise + (gain * mean * _settings.LightStep / 6)
                + (gain * (Vector256.Sum(usual) + (Vector256.Sum(texture) / 5)) / Samples);
            _gains.Pixels[cell] = gain;
            _fits[cell] = Vector256.Sum(residual) / Samples < allowed;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector256<float> Lit(int at) =>
            Vector256.ClampNative((Vector256.Create(view, at) * scale) + offset, Vector256<float>.Zero, white);
    }

    private void Flood()
    {
        var (gains, count) = (_gains.Pixels, 0);
        for (var cell = 0; cell < gains.Length; cell++)
        {
            _isGround[cell] = _fits[cell] && Math.Abs(gains[cell] - 1) < _settings.LightStep / 2;
            _queue[count] = cell;
            count += _isGround[cell] ? 1 : 0;
        }

        Span<int> around = stackalloc int[4];
        for (var next = 0; next < count; next++)
        {
            var cell = _queue[next];
            foreach (var other in Neighbours(cell, around))
            {
                if (!_isGround[other] && _fits[other]
                    && Math.Abs(gains[other] - gains[cell]) < _settings.LightStep * Math.Min(gains[other], gains[cell]))
                {
                    (_isGround[other], _queue[count++]) = (true, other);
                }
            }
        }

        GroundShare = (float)count / gains.Length;
    }

    // Hidden ground takes the light of the nearest that is seen, drawn towards that of the whole view.
    private void FillIn()
    {
        const float Reach = 0.85f;
        var (gains, count) = (_gains.Pixels, (int)Math.Round(GroundShare * _fits.Length));
        _isGround.CopyTo(_isSet, 0);
        if (count == 0)
        {
            Array.Fill(gains, 1);
        }

        Span<int> around = stackalloc int[4];
        Span<int> beyond = stackalloc int[4];
        for (var next = 0; next < count; next++)
        {
            foreach (var cell in Neighbours(_queue[next], around))
            {
                if (_isSet[cell])
                {
                    continue;
                }

                var (sum, known) = (0f, 0);
                foreach (var other in Neighbours(cell, beyond))
                {
                    (sum, known) = _isSet[other] ? (sum + gains[other], known + 1) : (sum, known);
                }

                (gains[cell], _isSet[cell], _queue[count++]) = (float.Lerp(1, sum / known, Reach), true, cell);
            }
        }
    }

    // At the border a cell is its own neighbour.
    private Span<int> Neighbours(int cell, Span<int> four)
    {
        var (width, column) = (_gains.Width, cell % _gains.Width);
        (four[0], four[1]) = (column > 0 ? cell - 1 : cell, column < width - 1 ? cell + 1 : cell);
        (four[2], four[3]) = (cell >= width ? cell - width : cell, cell + width < _fits.Length ? cell + width : cell);
        return four;
    }
}
