using System.Numerics;
using System.Runtime.CompilerServices;
using ChangeDetection.Vision.Foreground;
using OpenCvSharp;

namespace ChangeDetection.Vision.Objects;

/// <summary>
/// The pixels of a resting object and around it, where its fainter parts may be. They are a layer between the empty
/// view and whatever passes in front, which so keeps its own outline.
/// </summary>
internal sealed class Patch
{
    // Whoever passes casts a shadow on it, of up to this share of its luma.
    private const float Shade = 0.15f;

    private readonly BackgroundModel _view;
    private readonly float[] _levels;
    private readonly bool[] _isOwn;
    private readonly int _area;

    public Patch(Blob blob, BackgroundModel view)
    {
        var around = blob.Extent.Grown(Vector2.Round(blob.Extent.Size / 6) + new Vector2(2));
        Box = new Rect((int)around.Min.X, (int)around.Min.Y, (int)around.Size.X, (int)around.Size.Y)
            .Intersect(new Rect(default, view.Mask.Size));
        (_view, _area) = (view, blob.Area);
        (_levels, _isOwn) = (new float[Box.Width * Box.Height], new bool[Box.Width * Box.Height]);
        foreach (var run in blob.Runs)
        {
            _isOwn.AsSpan(((run.Y - Box.Y) * Box.Width) + run.Start - Box.X, run.Length).Fill(true);
        }

        for (var next = 0; next < _levels.Length; next++)
        {
            // Other objects nearby are no part of it, and nothing matches NaN.
            var i = Pixel(next);
            _levels[next] = _isOwn[next] || view.Mask.Pixels[i] == 0 ? view.Luma.InViewsLight(i) : float.NaN;
        }
    }

    public Rect Box { get; }

    /// <summary>
    /// Says what has become of it, in shares of its area, and clears the pixels in which it shows from a copy of the
    /// foreground.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Change Compare(Span<byte> shown)
    {
        var (uncovered, hidden, distinct) = (0, 0, 0);
        var mask = _view.Mask.Pixels;
        for (int y = Box.Top, next = 0; y < Box.Bottom; y++)
        {
            for (int i = (y * _view.Mask.Width) + Box.Left, end = i + Box.Width; i < end; i++, next++)
            {
                var isForeground = mask[i] != 0;
                var matches = (isForeground || _isOwn[next]) && Matches(next, i);
                shown[next] = matches ? (byte)0 : byte.MaxValue;
                if (_isOwn[next])
                {
                    distinct += isForeground ? 1 : 0;
                    uncovered += !matches && !isForeground ? 1 : 0;
                    hidden += !matches && isForeground ? 1 : 0;
                }
            }
        }

        return new Change((float)uncovered / _area, (float)hidden / _area, (float)distinct / _area);
    }

    /// <summary>The share of it that is as it was in another frame, given in the light of the view.</summary>
    public float ShareIn(float[] frame) => (float)Enumerable.Range(0, _levels.Length).Count(next =>
        _isOwn[next] && Math.Abs(frame[Pixel(next)] - _levels[next]) <= 2 * _view.Luma.Tolerance[Pixel(next)]) / _area;

    /// <summary>Makes it part of the empty view, as far as it shows.</summary>
    public void Absorb()
    {
        for (var next = 0; next < _levels.Length; next++)
        {
            if (Matches(next, Pixel(next)))
            {
                _view.Absorb(Box.X + (next % Box.Width), Box.Y + (next / Box.Width));
            }
        }
    }

    private int Pixel(int next) => ((Box.Y + (next / Box.Width)) * _view.Mask.Width) + Box.X + (next % Box.Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Matches(int next, int pixel)
    {
        var luma = _view.Luma;
        var change = luma.InViewsLight(pixel) - _levels[next];
        var shade = change < 0 ? Shade * _levels[next] : 0;
        return Math.Abs(change) <= (luma.Tolerance[pixel] / luma.Light.Exposure.Gain) + shade;
    }

    /// <param name="Uncovered">What has changed to the bare ground.</param>
    /// <param name="Hidden">What has changed to something else.</param>
    /// <param name="Distinct">What still differs from the empty view.</param>
    public readonly record struct Change(float Uncovered, float Hidden, float Distinct);
}
