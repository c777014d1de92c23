using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpenCvSharp;

namespace ChangeDetection.Vision.Foreground;

/// <summary>The empty view's luma: what it should be in this frame's light, and how far the frame is from it.</summary>
internal sealed class LumaModel : IDisposable
{
    // In grey levels from black or white.
    private const float Clipped = 6;

    // A shaking camera passes through its place now and then, so it is taken to shake for this many frames more.
    private const int ShakeFrames = 8;

    private const int EdgeSamples = 400;

    private readonly ForegroundSettings _settings;
    private readonly float[] _level;
    private readonly float[] _spread;
    private readonly float[] _slack;
    private readonly float[] _frame;
    private readonly byte[] _darkest;
    private readonly byte[] _brightest;
    private readonly Size _size;
    private int[] _edges = [];
    private int _framesSinceShake = int.MaxValue / 2;

    public LumaModel(EmptyView view, ForegroundSettings settings)
    {
        (_settings, _size) = (settings, new Size(view.Width, view.Height));
        _level = Array.ConvertAll(view.Y, level => (float)level);
        _spread = Array.ConvertAll(view.LumaSpread, spread => spread * EmptyView.SpreadUnit);
        (_slack, _frame) = (new float[_level.Length], new float[_level.Length]);
        (Expected, Tolerance) = (new float[_level.Length], new float[_level.Length]);
        (_darkest, _brightest) = (new byte[_level.Length], new byte[_level.Length]);
        Light = new Illumination(_size, settings);
        MeasureEdges();
    }

    public Illumination Light { get; }

    /// <summary>The empty view in the light of the frame last compared.</summary>
    public float[] Expected { get; }

    /// <summary>In grey levels: the change of each pixel that counts, where it is no shadow.</summary>
    public float[] Tolerance { get; }

    /// <summary>The <see cref="Focus"/> of the view's own edges.</summary>
    public float Sharpness { get; private set; }

    /// <summary>Writes each pixel's departure over its tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compare(Plane<byte> frame, bool hasColour, float[] departures)
    {
        TensorPrimitives.ConvertTruncating<byte, float>(frame.Pixels, _frame);
        Light.Measure(_frame, frame, _level, _spread);
        var (scale, offset) = (Light.Exposure.Gain, new Vector<float>(Light.Exposure.Offset));

        // Dim footage has less contrast to spare, and noisy footage needs more.
        var least = new Vector<float>(
            Math.Max(_settings.LeastLumaChange * Math.Clamp(scale, 0.5f, 1), 2 * Light.Noise));
        var shadow = hasColour ? _settings.ShadowShare - _settings.ShareOfLuma : 0;
        var (share, spreads, white) = (_settings.ShareOfLuma, _settings.Spreads * scale, new Vector<float>(255));
        var (gains, leeway, last) = (Light.Gain.Pixels, Light.Leeway.Pixels, _level.Length - Vector<float>.Count);
        for (var start = 0; start < _level.Length; start += Vector<float>.Count)
        {
            var i = Math.Min(start, last);
            var level = new Vector<float>(_level, i);
            var lit = Vector.ClampNative((level * scale) + offset, Vector<float>.Zero, white);
            var expected = Vector.MinNative(lit * new Vector<float>(gains, i), white);
            var tolerance = Vector.MaxNative(
                least + (expected * share) + (new Vector<float>(_slack, i) * scale),
                new Vector<float>(_spread, i) * spreads);

            // A black border or a burnt-out window may not follow the exposure.
            var isClipped =
                Vector.GreaterThan(Vector.Abs(level - (white / 2)), (white / 2) - new Vector<float>(Clipped));
            tolerance += Vector.Abs(expected - level) & Vector.AsVectorSingle(isClipped);
            tolerance += lit * new Vector<float>(leeway, i);
            var change = new Vector<float>(_frame, i) - expected;
            var shaded = (expected * shadow) & Vector.AsVectorSingle(Vector.LessThan(change, Vector<float>.Zero));
            (Vector.Abs(change) / (tolerance + shaded)).CopyTo(departures, i);
            expected.CopyTo(Expected, i);
            tolerance.CopyTo(Tolerance, i);
        }

        _framesSinceShake = IsOutOfRegister(departures) ? 0 : _framesSinceShake + 1;
        for (var i = 0; i < departures.Length && _framesSinceShake < ShakeFrames; i++)
        {
            departures[i] = departures[i] > 0.5f && IsNearby(i) ? 0 : departures[i];
        }
    }

    /// <summary>Moves the view towards the frame last compared, at each pixel by its rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(float[] rates)
    {
        var inverse = 1 / Light.Exposure.Gain;
        for (var i = 0; i <= _level.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            var (rate, tolerance) = (new Vector<float>(rates, i), new Vector<float>(Tolerance, i));
            var change = new Vector<float>(_frame, i) - new Vector<float>(Expected, i);
            change = Vector.ClampNative(change, -tolerance, tolerance) * inverse;
            var spread = new Vector<float>(_spread, i);
            (new Vector<float>(_level, i) + (rate * change)).CopyTo(_level, i);
            (spread + (rate * (Vector.Abs(change) - spread))).CopyTo(_spread, i);
        }
    }

    /// <summary>Takes one pixel of the frame last compared for the empty view.</summary>
    public void Absorb(int pixel) => _level[pixel] = InViewsLight(pixel);

    /// <summary>
    /// A pixel of the frame last compared, as it would be in the light in which the view was learned.
    /// </summary>
    public float InViewsLight(int pixel) =>
        ((_frame[pixel] / Light.Gain.Pixels[pixel]) - Light.Exposure.Offset) / Light.Exposure.Gain;

    /// <summary>
    /// Whether the view has a pixel's luma close by, as it does where leaves or the camera have swayed.
    /// </summary>
    public bool IsNearby(int pixel) => InViewsLight(pixel) is var level
        && level >= _darkest[pixel] - _settings.LeastLumaChange
        && level <= _brightest[pixel] + _settings.LeastLumaChange;

    /// <summary>Takes the whole frame for the empty view.</summary>
    public void Replace()
    {
        _frame.CopyTo(_level, 0);
        MeasureEdges();
    }

    public void Dispose() => Light.Dispose();

    // A blur or a warp, which no pose undoes, moves edges all over the view by a little and brings nothing new.
    private bool IsOutOfRegister(float[] departures)
    {
        var (moved, hidden) = (0, 0);
        foreach (var edge in _edges)
        {
            if (departures[edge] > 1)
            {
                (moved, hidden) = IsNearby(edge) ? (moved + 1, hidden) : (moved, hidden + 1);
            }
        }

        return moved > Math.Max(_settings.OutOfRegister * EdgeSamples, 4 * hidden);
    }

    private void MeasureEdges()
    {
        using var view = new Plane<byte>(_size);
        using var extreme = new Plane<byte>(_size);
        using var reach = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(_settings.Sway, _settings.Sway));
        TensorPrimitives.ConvertSaturating<float, byte>(_level, view.Pixels);
        Cv2.Erode(view.Mat, extreme.Mat, reach);
        extreme.Pixels.CopyTo(_darkest, 0);
        Cv2.Dilate(view.Mat, extreme.Mat, reach);
        extreme.Pixels.CopyTo(_brightest, 0);

        var (width, none, focus) = (_size.Width, new float[_level.Length], default(Focus));
        var edges = new List<int>();
        for (var i = Focus.Reach * width; i < _level.Length - (Focus.Reach * width); i++)
        {
            var slope = Math.Max(
                Math.Abs(_level[i + 1] - _level[i - 1]), Math.Abs(_level[i + width] - _level[i - width])) / 2;
            _slack[i] = _settings.Misregistration * slope;
            if (slope > _settings.LeastLumaChange && _level[i] > Clipped)
            {
                edges.Add(i);
            }
        }

        _edges = [.. edges.Where((_, i) => i % ((edges.Count / EdgeSamples) + 1) == 0)];
        Array.ForEach(_edges, edge => focus.Add(view.Pixels, none, edge, width));
        Sharpness = focus.Value;
    }
}
