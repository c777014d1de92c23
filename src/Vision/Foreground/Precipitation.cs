using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ChangeDetection.Vision.ByteLanes;

namespace ChangeDetection.Vision.Foreground;

/// <summary>
/// Notices snow and rain, and takes them out of the frames. Flakes and streaks are brighter than what they hide, have
/// gone by the next frame, and fall all over the view, whereas objects keep to the ground and are as often dark.
/// </summary>
internal sealed class Precipitation(int pixels, ForegroundSettings settings)
{
    // The view is divided into this many tiles each way, and one row in so many is looked at.
    private const int Tiles = 5;
    private const int RowStep = 4;
    private const int Lanes = 8;

    // In a tile with flakes: the least and the most of its pixels that have newly brightened, and how many times
    // more that is than have darkened.
    private const float Fewest = 0.002f;
    private const float Most = 0.3f;
    private const int Brighter = 3;

    private readonly byte[] _before = new byte[pixels];
    private readonly byte[] _cleaned = new byte[pixels];
    private float _sinceFall = float.PositiveInfinity;

    public bool IsFalling => _sinceFall < settings.WeatherMemory;

    /// <summary>The frame last given, as it came.</summary>
    public byte[] Untouched => _before;

    /// <summary>While it falls, the share of the frame last given that it hid.</summary>
    public float Share { get; private set; }

    /// <summary>Takes the next frame, and paints over any flakes in it with what was there before.</summary>
    /// <param name="frame">The frame.</param>
    /// <param name="view">The empty view, as it was compared with the frame before.</param>
    /// <param name="seconds">The time since that frame; null if there was none, and the view is of this one.</param>
    public void Remove(Plane<byte> frame, LumaModel view, float? seconds)
    {
        for (var i = 0; i < pixels && seconds is null; i++)
        {
            _before[i] = _cleaned[i] = (byte)view.Expected[i];
        }

        _sinceFall = IsWidespread(frame, view) ? 0 : _sinceFall + (seconds ?? 0);
        Share = 0;
        if (IsFalling)
        {
            PaintOver(frame.Pixels, view);
        }
        else
        {
            frame.Pixels.CopyTo(_before, 0);
        }

        frame.Pixels.CopyTo(_cleaned, 0);
    }

    /// <summary>Whether a flake was painted over in a square of the frame last given.</summary>
    public bool HasHidden(int corner, int side, int width)
    {
        const int LeastPixels = 6;
        var count = 0;
        for (var y = 0; y < side && IsFalling; y++)
        {
            for (int i = corner + (y * width), end = i + side; i < end; i++)
            {
                count += _before[i] - _cleaned[i] > 2 * settings.LeastLumaChange ? 1 : 0;
            }
        }

        return count >= LeastPixels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsWidespread(Plane<byte> frame, LumaModel view)
    {
        var (now, expected, tolerance) = (frame.Pixels, view.Expected, view.Tolerance);
        var (width, height, flaky) = (frame.Width / Tiles, frame.Height / Tiles, 0);
        for (var tile = 0; tile < Tiles * Tiles; tile++)
        {
            // Once too few tiles are left to make up the number, the rest need not be looked at.
            if (flaky + (Tiles * Tiles) - tile < settings.WeatherExtent * Tiles * Tiles)
            {
                return false;
            }

            var (bright, dark, count) = (0, 0, 0);
            for (var y = tile / Tiles * height; y < ((tile / Tiles) + 1) * height; y += RowStep, count += width)
            {
                for (int i = (y * frame.Width) + (tile % Tiles * width), end = i + width; i + Lanes <= end; i += Lanes)
                {
                    var (level, least) = (Widen(now, i), Vector256.Create(tolerance, i));
                    var isNew = Vector256.GreaterThan(Vector256.Abs(level - Widen(_before, i)), least);
                    var change = level - Vector256.Create(expected, i);
                    bright += Count(isNew & Vector256.GreaterThan(change, least));
                    dark += Count(isNew & Vector256.LessThan(change, -least));
                }
            }

            flaky += bright > Math.Max(Fewest * count, Brighter * dark) && bright < Most * count ? 1 : 0;
        }

        return flaky >= settings.WeatherExtent * Tiles * Tiles;
    }

    private static int Count(Vector256<float> lanes) => (int)uint.PopCount(lanes.ExtractMostSignificantBits());

    // A bright object keeps all but its leading edge, since the rest of it was there in the frame before.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PaintOver(byte[] now, LumaModel view)
    {
        var (expected, tolerance, hidden) = (view.Expected, view.Tolerance, 0);
        for (var i = 0; i < now.Length; i++)
        {
            var (level, margin) = (now[i], tolerance[i] / 2);
            if (level - expected[i] > margin && level - _before[i] > margin)
            {
                (now[i], hidden) = (Math.Min(_before[i], _cleaned[i]), hidden + 1);
            }

            _before[i] = level;
        }

        Share = (float)hidden / now.Length;
    }
}
