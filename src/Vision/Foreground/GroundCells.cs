using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision.Foreground;

/// <summary>
/// Finds the cells of a frame that show bare ground, and the light on each. Light leaves the ground's texture in place
/// and mostly changes smoothly, so the ground is whatever can be reached from normally lit cells without crossing an
/// edge. The inside of a plain object may look like darker ground, but its outline shuts it off. So does that of a
/// hard shadow, which is told from an object by the texture that shows in it.
/// </summary>
internal sealed class GroundCells : IDisposable
{
    private const int Side = 8;

    // Every other row is looked at.
    private const int Samples = Side * Side / 2;

    // In grey levels: added to both sides of a ratio, which is otherwise all noise in the dark.
    private const float Pedestal = 8;

    private readonly ForegroundSettings _settings;
    private readonly Size _size;
    private readonly int[] _corners;
    private readonly int[] _neighbours;
    private readonly bool[] _fits;
    private readonly bool[] _isGround;
    private readonly bool[] _isReached;
    private readonly int[] _queue;
    private int _count;

    public GroundCells(Size size, ForegroundSettings settings)
    {
        (_size, _settings) = (size, settings);
        var (columns, rows) = (size.Width / Side, size.Height / Side);
        var cells = columns * rows;
        Gains = new Plane<float>(new Size(columns, rows));
        (_fits, _isGround, _isReached, _queue) = (new bool[cells], new bool[cells], new bool[cells], new int[cells]);
        (_corners, _neighbours, Levels) = (new int[cells], new int[4 * cells], new float[cells]);
        for (var cell = 0; cell < cells; cell++)
        {
            var (y, x) = Math.DivRem(cell, columns);
            _corners[cell] = (y * (size.Height - Side) / (rows - 1) * size.Width)
                + (x * (size.Width - Side) / (columns - 1));

            // At the border a cell is its own neighbour.
            _neighbours[4 * cell] = cell - Math.Sign(x);
            _neighbours[(4 * cell) + 1] = cell + Math.Sign(columns - 1 - x);
            _neighbours[(4 * cell) + 2] = cell - (columns * Math.Sign(y));
            _neighbours[(4 * cell) + 3] = cell + (columns * Math.Sign(rows - 1 - y));
        }
    }

    /// <summary>The light on each cell, over that of the view as a whole.</summary>
    public Plane<float> Gains { get; }

    /// <summary>The mean luma of each cell in the frame.</summary>
    public float[] Levels { get; }

    public int CellOf(int x, int y) =>
        (y * Gains.Height / _size.Height * Gains.Width) + (x * Gains.Width / _size.Width);

    public bool IsGround(int cell) => _isGround[cell];

    /// <summary>Finds the ground that is joined to normally lit cells.</summary>
    public void Find(float[] frame, float[] view, float[] spread, ExposureMeter.Change exposure, float noise)
    {
        Fit(frame, view, spread, exposure, noise);
        _count = 0;
        for (var cell = 0; cell < _fits.Length; cell++)
        {
            _isReached[cell] = _fits[cell] && Math.Abs(Gains.Pixels[cell] - 1) < _settings.LightStep / 2;
            _queue[_count] = cell;
            _count += _isReached[cell] ? 1 : 0;
        }

        Flood(0);
        _isReached.CopyTo(_isGround, 0);
    }

    /// <summary>How much contrast of the view the ground found so far holds. A plain object matches none.</summary>
    public float TexturedGround(float[] view) => _queue.Take(_count).Sum(cell =>
        Math.Min(20, Math.Abs(view[_corners[cell]] - view[_corners[cell] + ((Side - 1) * (_size.Width + 1))])));

    /// <summary>
    /// Adds the ground that hard edges of light shut off, and gives hidden ground the light around it.
    /// </summary>
    public void Complete(float[] frame, float[] view)
    {
        for (var cell = 0; cell < _fits.Length; cell++)
        {
            if (!_fits[cell] || _isReached[cell])
            {
                continue;
            }

            var first = _count;
            (_isReached[cell], _queue[_count++]) = (true, cell);
            Flood(first);
            var island = _queue.AsSpan(first.._count);
            _count = ShowsGround(island, frame, view) ? _count : first;
            foreach (var member in island[..(_count - first)])
            {
                _isGround[member] = true;
            }
        }

        FillIn();
    }

    public void Dispose() => Gains.Dispose();

    private ReadOnlySpan<int> Neighbours(int cell) => _neighbours.AsSpan(4 * cell, 4);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fit(float[] frame, float[] view, float[] spread, ExposureMeter.Change exposure, float noise)
    {
        var (scale, offset) = (Vector256.Create(exposure.Gain), Vector256.Create(exposure.Offset));
        var (white, pedestal, stride) = (Vector256.Create(255f), Vector256.Create(Pedestal), 2 * _size.Width);
        Span<Vector256<float>> lit = stackalloc Vector256<float>[Side / 2];
        for (var cell = 0; cell < _fits.Length; cell++)
        {
            Vector256<float> seen = default, expected = default, usual = default, residual = default, texture = default;
            for (var (row, at) = (0, _corners[cell]); row < lit.Length; row++, at += stride)
            {
                lit[row] = Vector256.ClampNative((Vector256.Create(view, at) * scale) + offset, default, white);
                seen += Vector256.Create(frame, at);
                expected += lit[row];
                usual += Vector256.Create(spread, at);
            }

            var mean = Vector256.Sum(expected) / Samples;
            Levels[cell] = Vector256.Sum(seen) / Samples;
            var gain = (Levels[cell] + Pedestal) / (mean + Pedestal);
            for (var (row, at) = (0, _corners[cell]); row < lit.Length; row++, at += stride)
            {
                var predicted = Vector256.MinNative(((lit[row] + pedestal) * gain) - pedestal, white);
                residual += Vector256.Abs(Vector256.Create(frame, at) - predicted);
                texture += Vector256.Abs(lit[row] - Vector256.Create(mean));
            }

            // A slope of light within the cell leaves a part of the step to the next, and a blur a part of the texture.
            var allowed = _settings.GroundResidual + noise + (gain * mean * _settings.LightStep / 6);
            Gains.Pixels[cell] = gain;
            _fits[cell] = Vector256.Sum(residual - ((usual + (texture / 5)) * gain)) < Samples * allowed;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flood(int first)
    {
        var gains = Gains.Pixels;
        for (var next = first; next < _count; next++)
        {
            var gain = gains[_queue[next]];
            foreach (var other in Neighbours(_queue[next]))
            {
                if (!_isReached[other] && _fits[other]
                    && Math.Abs(gains[other] - gain) < _settings.LightStep * float.MinNative(gains[other], gain))
                {
                    (_isReached[other], _queue[_count++]) = (true, other);
                }
            }
        }
    }

    // Whether the frame's fine texture in these cells goes with the view's by more than chance.
    private bool ShowsGround(ReadOnlySpan<int> cells, float[] frame, float[] view)
    {
        Vector256<float> both = default, ofFrame = default, ofView = default;
        foreach (var cell in cells)
        {
            for (var (row, at) = (1, _corners[cell]); row < Side / 2; row++, at += 2 * _size.Width)
            {
                var a = Vector256.Create(frame, at + (2 * _size.Width)) - Vector256.Create(frame, at);
                var b = Vector256.Create(view, at + (2 * _size.Width)) - Vector256.Create(view, at);
                (both, ofFrame, ofView) = (both + (a * b), ofFrame + (a * a), ofView + (b * b));
            }
        }

        var correlation = Vector256.Sum(both) / MathF.Sqrt(1 + (Vector256.Sum(ofFrame) * Vector256.Sum(ofView)));
        return correlation
            > Math.Max(_settings.LeastCorrelation, _settings.ChanceCorrelation / MathF.Sqrt(cells.Length));
    }

    // Hidden ground takes the light of the nearest that is seen, drawn towards that of the whole view.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillIn()
    {
        const float Reach = 0.85f;
        var (gains, count) = (Gains.Pixels, _count);
        _isGround.CopyTo(_isReached, 0);
        if (count == 0)
        {
            Array.Fill(gains, 1);
        }

        for (var next = 0; next < count; next++)
        {
            foreach (var cell in Neighbours(_queue[next]))
            {
                if (_isReached[cell])
                {
                    continue;
                }

                var (sum, known) = (0f, 0);
                foreach (var other in Neighbours(cell))
                {
                    (sum, known) = _isReached[other] ? (sum + gains[other], known + 1) : (sum, known);
                }

                (gains[cell], _isReached[cell], _queue[count++]) = (float.Lerp(1, sum / known, Reach), true, cell);
            }
        }
    }
}
