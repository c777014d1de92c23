using System.Numerics;
using System.Numerics.Tensors;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision.Camera;

/// <summary>A patch at a corner of the empty view, which can be recognised and located in any light.</summary>
internal sealed class ReferencePatch
{
    public const int Side = 16;

    // The patch at mean 0 and length 1, and the slopes of that.
    private readonly float[] _pattern = new float[Side * Side];
    private readonly float[] _slopeX = new float[Side * Side];
    private readonly float[] _slopeY = new float[Side * Side];
    private readonly Symmetric2 _inverseTexture;

    private ReferencePatch(Background background, Point corner)
    {
        Corner = corner;
        var (level, width) = (background.Level, background.Width);
        for (var i = 0; i < _pattern.Length; i++)
        {
            var at = ((corner.Y + (i / Side)) * width) + corner.X + (i % Side);
            _pattern[i] = level[at];
            _slopeX[i] = (level[at + 1] - level[at - 1]) / 2f;
            _slopeY[i] = (level[at + width] - level[at - width]) / 2f;
        }

        var contrast = Math.Max(Centre(_pattern), 1e-3f);
        TensorPrimitives.Divide(_pattern, contrast, _pattern);
        Array.ForEach([_slopeX, _slopeY], slope =>
        {
            // What a shift does to the patch's brightness and contrast cannot be seen, since those are taken out.
            Centre(slope);
            TensorPrimitives.MultiplyAdd(_pattern, -TensorPrimitives.Dot(slope, _pattern), slope, slope);
            TensorPrimitives.Divide(slope, contrast, slope);
        });
        var texture = new Symmetric2(
            TensorPrimitives.Dot(_slopeX, _slopeX),
            TensorPrimitives.Dot(_slopeX, _slopeY),
            TensorPrimitives.Dot(_slopeY, _slopeY));
        _inverseTexture = texture.Inverse();
        Slope = MathF.Sqrt(Math.Max(0, texture.LeastEigenvalue)) * contrast / Side;
        Contrast = contrast;
    }

    /// <summary>Its top left pixel.</summary>
    public Point Corner { get; }

    public float Contrast { get; }

    private float Slope { get; }

    /// <summary>The best corner in each of 48 parts of the view, where there is one that is wholly watched.</summary>
    public static ReferencePatch[] Choose(Background background, byte[]? watched, RegistrationSettings settings)
    {
        var (columns, rows) = ((background.Width - 2) / Side, (background.Height - 2) / Side);
        return
        [
            .. Enumerable.Range(0, columns * rows)
                .Select(i => new Point(1 + (i % columns * Side), 1 + (i / columns * Side)))
                .Where(corner => watched is null || Enumerable.Range(corner.Y, Side)
                    .All(y => !watched.AsSpan((y * background.Width) + corner.X, Side).Contains((byte)0)))
                .Select(corner => new ReferencePatch(background, corner))
                .Where(patch => patch.Slope >= settings.MinGradient)
                .GroupBy(patch => (patch.Corner.X * 8 / background.Width, patch.Corner.Y * 6 / background.Height))
                .Select(part => part.MaxBy(patch => patch.Slope)!),
        ];
    }

    /// <summary>Looks for the patch so many whole pixels from its place. Null if that is outside the frame.</summary>
    public Match? MatchAt(Plane<byte> frame, Point shift)
    {
        var corner = Corner + shift;
        if (corner.X < 0 || corner.Y < 0 || corner.X + Side > frame.Width || corner.Y + Side > frame.Height)
        {
            return null;
        }

        Span<byte> bytes = stackalloc byte[Side * Side];
        Span<float> seen = stackalloc float[Side * Side];
        for (var y = 0; y < Side; y++)
        {
            frame.Row(corner.Y + y).Slice(corner.X, Side).CopyTo(bytes[(y * Side)..]);
        }

        TensorPrimitives.ConvertTruncating<byte, float>(bytes, seen);
        var contrast = Centre(seen);
        var gain = TensorPrimitives.Dot(seen, _pattern);
        var gradient = new Vector2(TensorPrimitives.Dot(seen, _slopeX), TensorPrimitives.Dot(seen, _slopeY));

        // Foliage turns from dark to light in infrared, so a negative match is as good as a positive one.
        return gain == 0
            ? default(Match)
            : new Match(Math.Abs(gain) / contrast, _inverseTexture * gradient / -gain, contrast);
    }

    // Takes the mean away, and returns the length of what is left.
    private static float Centre(Span<float> values)
    {
        TensorPrimitives.Subtract(values, TensorPrimitives.Sum<float>(values) / values.Length, values);
        return TensorPrimitives.Norm<float>(values);
    }

    /// <param name="Correlation">The size of the normalised correlation, from 0 to 1.</param>
    /// <param name="Offset">How much further it lies, in pixels; good up to about one.</param>
    /// <param name="Contrast">The length of the patch that was seen, less its mean.</param>
    public readonly record struct Match(float Correlation, Vector2 Offset, float Contrast);
}
