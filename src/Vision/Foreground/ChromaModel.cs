using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpenCvSharp;

namespace ChangeDetection.Vision.Foreground;

/// <summary>The empty view's chroma, under each frame's saturation and white balance.</summary>
internal sealed class ChromaModel
{
    private const int SampleEvery = 7;

    // In levels: a view whose mean chroma is below this is grey.
    private const float Faint = 1.5f;

    private readonly ForegroundSettings _settings;
    private readonly Size _size;
    private readonly float[] _u;
    private readonly float[] _v;
    private readonly float[] _spread;
    private readonly float[] _frameU;
    private readonly float[] _frameV;
    private float _saturation = 1;
    private Vector2 _tint;

    public ChromaModel(EmptyView view, ForegroundSettings settings)
    {
        (_settings, _size) = (settings, ColourFrame.ChromaSize(new Size(view.Width, view.Height)));
        _u = Array.ConvertAll(view.U, level => (float)(level - ColourFrame.Neutral));
        _v = Array.ConvertAll(view.V, level => (float)(level - ColourFrame.Neutral));
        _spread = Array.ConvertAll(view.ChromaSpread, spread => spread * EmptyView.SpreadUnit);
        (_frameU, _frameV) = (new float[_u.Length], new float[_u.Length]);
    }

    /// <summary>Whether the frame last compared was in colour.</summary>
    public bool HasColour { get; private set; } = true;

    /// <summary>Writes each pixel's departure over its tolerance, if the frame has colour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compare(ColourFrame frame, Illumination light, float[] departures)
    {
        Centre(frame.U, _frameU);
        Centre(frame.V, _frameV);
        var noise = Balance(light);
        var least = new Vector<float>(Math.Max(_settings.LeastChromaChange, 2.5f * noise));
        var last = _u.Length - Vector<float>.Count;
        for (var start = 0; start < _u.Length && HasColour; start += Vector<float>.Count)
        {
            var i = Math.Min(start, last);
            var (u, v) = Change(i);

            // Shade weakens a strong colour, and edges of colour bleed.
            var strength = Vector.Abs(new Vector<float>(_u, i)) + Vector.Abs(new Vector<float>(_v, i));
            var tolerance = Vector.MaxNative(
                least + (strength * (_saturation * _settings.ShadowShare / 2)),
                new Vector<float>(_spread, i) * _settings.Spreads);
            tolerance += (strength + new Vector<float>(_settings.Tint)) * new Vector<float>(light.HalfLeeway.Pixels, i);
            (Vector.SquareRoot((u * u) + (v * v)) / tolerance).CopyTo(departures, i);
        }
    }

    /// <summary>Moves the view towards the frame last compared, at each pixel by its rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(float[] rates)
    {
        var most = new Vector<float>(_settings.LeastChromaChange);
        for (var i = 0; i <= _u.Length - Vector<float>.Count && HasColour; i += Vector<float>.Count)
        {
            var (rate, spread) = (new Vector<float>(rates, i), new Vector<float>(_spread, i));
            var limit = Vector.MaxNative(most, spread * _settings.Spreads);
            var (u, v) = Change(i);
            (new Vector<float>(_u, i) + (rate * Vector.ClampNative(u, -limit, limit))).CopyTo(_u, i);
            (new Vector<float>(_v, i) + (rate * Vector.ClampNative(v, -limit, limit))).CopyTo(_v, i);
            var distance = Vector.MinNative(Vector.SquareRoot((u * u) + (v * v)), limit);
            (spread + (rate * (distance - spread))).CopyTo(_spread, i);
        }
    }

    /// <summary>Takes one pixel of the frame last compared for the empty view.</summary>
    public void Absorb(int pixel) => (_u[pixel], _v[pixel]) = (InViewsLight(pixel).X, InViewsLight(pixel).Y);

    /// <summary>
    /// A pixel of the frame last compared, as it would be in the light in which the view was learned.
    /// </summary>
    public Vector2 InViewsLight(int pixel) =>
        (new Vector2(_frameU[pixel], _frameV[pixel]) - _tint) / Math.Max(_saturation, 0.3f);

    /// <summary>Takes the whole frame for the empty view.</summary>
    public void Replace()
    {
        _frameU.CopyTo(_u, 0);
        _frameV.CopyTo(_v, 0);
        (_saturation, _tint) = (1, default);
    }

    private static void Centre(Plane<byte> plane, float[] values)
    {
        TensorPrimitives.ConvertTruncating<byte, float>(plane.Pixels, values);
        TensorPrimitives.Subtract(values, ColourFrame.Neutral, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector<float> U, Vector<float> V) Change(int i) => (
        new Vector<float>(_frameU, i) - (new Vector<float>(_u, i) * _saturation) - new Vector<float>(_tint.X),
        new Vector<float>(_frameV, i) - (new Vector<float>(_v, i) * _saturation) - new Vector<float>(_tint.Y));

    /// <summary>
    /// Fits saturation and tint on the bare ground, by least squares. Returns what is left, in levels.
    /// </summary>
    private float Balance(Illumination light)
    {
        Vector2 view = default, seen = default;
        float count = 0, viewView = 0, viewSeen = 0, seenSeen = 0, colour = 0, all = 0;
        for (var y = SampleEvery / 2; y < _size.Height; y += SampleEvery)
        {
            for (var x = SampleEvery / 2; x < _size.Width; x += SampleEvery)
            {
                var i = (y * _size.Width) + x;
                var (a, b) = (new Vector2(_u[i], _v[i]), new Vector2(_frameU[i], _frameV[i]));
                (colour, all) = (colour + b.Length(), all + 1);
                if (light.IsGround(2 * x, 2 * y))
                {
                    (view, seen, count) = (view + a, seen + b, count + 1);
                    viewView += a.LengthSquared();
                    viewSeen += Vector2.Dot(a, b);
                    seenSeen += b.LengthSquared();
                }
            }
        }

        HasColour = colour > Faint * all;
        if (count < all / 10)
        {
            return 0;
        }

        viewView -= view.LengthSquared() / count;
        viewSeen -= Vector2.Dot(view, seen) / count;
        seenSeen -= seen.LengthSquared() / count;

        // A view of one colour says nothing of the saturation, so it is drawn towards the frame's having any.
        var pull = 4 * count;
        _saturation = Math.Clamp((viewSeen + (HasColour ? pull : 0)) / (viewView + pull), 0, 3);
        _tint = (seen - (_saturation * view)) / count;
        var left = seenSeen - (2 * _saturation * viewSeen) + (_saturation * _saturation * viewView);
        return MathF.Sqrt(Math.Max(0, left) / (2 * count));
    }
}
