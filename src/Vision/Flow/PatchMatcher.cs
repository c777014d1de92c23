using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ChangeDetection.Vision.Flow;

/// <summary>
/// Finds where an 8 by 8 patch was in the frame before, by weighted inverse-compositional Lucas-Kanade steps (Baker
/// and Matthews 2004). One vector holds one row. Positions are in a <see cref="Pyramid"/> level, margin included.
/// </summary>
internal sealed class PatchMatcher
{
    public const int Side = 8;

    private const int MostSteps = 5;

    // In pixels, squared. A step shorter than this ends the search.
    private const float Settled = 0.03f * 0.03f;

    private Rows _values;
    private Rows _weights;
    private Rows _weightedSlopeX;
    private Rows _weightedSlopeY;
    private int _left;
    private int _top;

    /// <summary>The sum of the patch's weights.</summary>
    public float Weight { get; private set; }

    /// <summary>
    /// The weighted sums of the products of the patch's gradients: how firmly each direction is fixed.
    /// </summary>
    public Symmetric2 Texture { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Plane<float> image, Plane<float> weights, int left, int top)
    {
        (_left, _top) = (left, top);
        var width = image.Width;
        Vector256<float> total = default, xx = default, xy = default, yy = default;
        for (var row = 0; row < Side; row++)
        {
            var at = ((top + row) * width) + left;
            var weight = Row(weights.Pixels, at);
            var slopeX = (Row(image.Pixels, at + 1) - Row(image.Pixels, at - 1)) * 0.5f;
            var slopeY = (Row(image.Pixels, at + width) - Row(image.Pixels, at - width)) * 0.5f;
            _values[row] = Row(image.Pixels, at);
            _weights[row] = weight;
            _weightedSlopeX[row] = weight * slopeX;
            _weightedSlopeY[row] = weight * slopeY;
            total += weight;
            xx += weight * slopeX * slopeX;
            xy += weight * slopeX * slopeY;
            yy += weight * slopeY * slopeY;
        }

        Weight = Vector256.Sum(total);
        Texture = new Symmetric2(Vector256.Sum(xx), Vector256.Sum(xy), Vector256.Sum(yy));
    }

    /// <summary>
    /// Compares the patch with the place in the frame before from which the motion would have brought it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Match Compare(Plane<float> before, Vector2 motion)
    {
        var width = before.Width;
        var x = Math.Clamp(_left - motion.X, 0, width - Side - 1);
        var y = Math.Clamp(_top - motion.Y, 0, before.Height - Side - 1);
        var at = ((int)y * width) + (int)x;
        var across = Vector256.Create(x - (int)x);
        var down = Vector256.Create(y - (int)y);
        var pixels = before.Pixels;
        var upper = Blend(Row(pixels, at), Row(pixels, at + 1), across);
        Vector256<float> squares = default, gradientX = default, gradientY = default;
        for (var row = 0; row < Side; row++)
        {
            at += width;
            var lower = Blend(Row(pixels, at), Row(pixels, at + 1), across);
            var error = Blend(upper, lower, down) - _values[row];
            squares += _weights[row] * error * error;
            gradientX += _weightedSlopeX[row] * error;
            gradientY += _weightedSlopeY[row] * error;
            upper = lower;
        }

        return new Match(
            motion, Vector256.Sum(squares), new Vector2(Vector256.Sum(gradientX), Vector256.Sum(gradientY)));
    }

    /// <summary>Improves a match for as long as its error falls.</summary>
    public Match Refine(Plane<float> before, Match match)
    {
        // Along a plain edge the motion cannot be seen. The damping leaves that part as it was guessed.
        var inverse = Texture.PlusIdentity((0.02f * Texture.Trace) + Weight + 1).Inverse();
        for (var i = 0; i < MostSteps; i++)
        {
            var step = inverse * match.Gradient;
            if (step.LengthSquared() < Settled)
            {
                return match with { Motion = match.Motion + step };
            }

            var next = Compare(before, match.Motion + step);
            if (next.Error >= match.Error)
            {
                next = Compare(before, match.Motion + (step / 2));
                return next.Error < match.Error ? next : match;
            }

            match = next;
        }

        return match;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Row(float[] pixels, int at) => Vector256.Create(pixels, at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Blend(Vector256<float> from, Vector256<float> to, Vector256<float> share) =>
        from + ((to - from) * share);

    /// <param name="Motion">From the frame before to this one, in pixels.</param>
    /// <param name="Error">The weighted sum of squared differences.</param>
    /// <param name="Gradient">The weighted sum of each difference times the gradient.</param>
    public readonly record struct Match(Vector2 Motion, float Error, Vector2 Gradient);

    [InlineArray(Side)]
    private struct Rows
    {
        private Vector256<float> _first;
    }
}
