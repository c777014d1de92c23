using OpenCvSharp;

namespace ChangeDetection.Scenarios.Disturbances;

/// <summary>
/// Paints a mask, and then changes a frame through it. Positions run from 0 to 1 each way, and lengths are shares of
/// the frame's height, so that a disturbance looks the same at any size.
/// </summary>
internal sealed class Brush(Mat frame) : IDisposable
{
    // OpenCV draws to a sixteenth of a pixel.
    private const int Bits = 4;

    private readonly Mat _mask = new(frame.Size(), MatType.CV_8UC1, Scalar.Black);

    /// <summary>The same number from 0 to 1 for the same two keys.</summary>
    public static double Chance(int thing, int trait)
    {
        var bits = (uint)((thing * 374761393) + (trait * 668265263));
        bits = (bits ^ (bits >> 13)) * 1274126177;
        return (bits ^ (bits >> 16)) / (double)uint.MaxValue;
    }

    /// <summary>Moves each pixel by a field that is given on a coarse grid.</summary>
    public static void Displace(Mat frame, Func<double, double, (double X, double Y)> shift)
    {
        const int Points = 48;
        var moves = new Vec2f[Points * Points];
        for (var i = 0; i < moves.Length; i++)
        {
            var (x, y) = shift(((i % Points) + 0.5) / Points, ((i / Points) + 0.5) / Points);
            moves[i] = new Vec2f((float)(x * frame.Height), (float)(y * frame.Height));
        }

        using var coarse = Mat.FromPixelData(Points, Points, MatType.CV_32FC2, moves);
        using var map = coarse.Resize(frame.Size());
        var sources = map.AsSpan<Vec2f>();
        for (int i = 0, width = frame.Width; i < sources.Length; i++)
        {
            sources[i] = new Vec2f(sources[i].Item0 + (i % width), sources[i].Item1 + (i / width));
        }

        using var none = new Mat();
        using var original = frame.Clone();
        Cv2.Remap(original, frame, map, none, InterpolationFlags.Linear, BorderTypes.Reflect);
    }

    public Brush Ellipse(double x, double y, double across, double down, double opacity = 1, double degrees = 0)
    {
        var axes = new Size(across * _mask.Height * (1 << Bits), down * _mask.Height * (1 << Bits));
        Cv2.Ellipse(_mask, At(x, y), axes, degrees, 0, 360, Scalar.All(255 * opacity), -1, LineTypes.AntiAlias, Bits);
        return this;
    }

    public Brush Line(double x, double y, double toX, double toY, double width, double opacity = 1)
    {
        var thickness = Math.Max(1, (int)Math.Round(width * _mask.Height));
        Cv2.Line(_mask, At(x, y), At(toX, toY), Scalar.All(255 * opacity), thickness, LineTypes.AntiAlias, Bits);
        return this;
    }

    public Brush Polygon(params (double X, double Y)[] corners)
    {
        var points = corners.Select(corner => At(corner.X, corner.Y));
        Cv2.FillPoly(_mask, [points], Scalar.White, LineTypes.AntiAlias, Bits);
        return this;
    }

    /// <summary>Blurs the mask, by about a Gaussian of this standard deviation.</summary>
    public Brush Soften(double deviation)
    {
        var side = (2 * (int)Math.Round(deviation * _mask.Height)) + 1;
        for (var pass = 0; pass < 3; pass++)
        {
            Cv2.Blur(_mask, _mask, new Size(side, side));
        }

        return this;
    }

    /// <summary>Where the mask is, multiplies the frame's blue, green and red.</summary>
    public void Light(double gain, double warmth = 0)
    {
        using var lit = new Mat();
        var tint = frame.Channels() == 1 ? 0 : warmth;
        Cv2.Multiply(frame, new Scalar(gain * (1 - tint), gain, gain * (1 + tint)), lit);
        Show(lit);
    }

    /// <summary>Where the mask is, hides the frame behind a colour.</summary>
    public void Cover(Scalar colour)
    {
        using var plain = new Mat(frame.Size(), frame.Type(), colour);
        Show(plain);
    }

    /// <summary>Where the mask is, shows another picture.</summary>
    public void Show(Mat other)
    {
        using Mat own = new(), others = new();
        _mask.ConvertTo(others, MatType.CV_32FC1, 1 / 255.0);
        _mask.ConvertTo(own, MatType.CV_32FC1, -1 / 255.0, 1);
        Cv2.BlendLinear(frame, other, own, others, frame);
    }

    public void Dispose() => _mask.Dispose();

    private Point At(double x, double y) => new(x * _mask.Width * (1 << Bits), y * _mask.Height * (1 << Bits));
}
