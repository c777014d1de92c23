using ChangeDetection.Detection;
using OpenCvSharp;

namespace ChangeDetection.Scenarios.Disturbances;

/// <summary>The everyday faults of a camera and its light.</summary>
internal static class CameraTroubles
{
    /// <summary>When those that come suddenly do, in seconds.</summary>
    public const double Onset = 5;

    public static readonly IReadOnlyList<Disturbance> All =
    [
        new("Exposure up by 40%", (frame, time) => frame.ConvertTo(frame, -1, time < Onset ? 1 : 1.4)),
        new("Exposure down by half", (frame, time) => frame.ConvertTo(frame, -1, time < Onset ? 1 : 0.5)),
        new("Light fading by 3% a second", (frame, time) => frame.ConvertTo(frame, -1, Math.Pow(0.97, time))),
        new("A cloud's shadow passing", Cloud),
        new("Switch to infrared", Infrared),
        new("Shaking by up to 3 pixels", Shake),
        new("Sensor noise of 10 grey levels", (frame, time) => AddNoise(frame, time, 10)),
        new("Rain", Rain),
        new("Swaying leaves", Leaves),
        new("A burned-in clock", Clock),
    ];

    private static RandomSource Dice(double time) => new((long)(time * 1000));

    private static void Cloud(Mat frame, double time) =>
        Light(frame, (x, y) => 1 - (0.35 / (1 + Math.Exp(12 * (x + (0.3 * y) + 0.4 - (time / 8))))));

    // Dark foliage comes out light, the lamp lights the middle most, and the picture is softer and noisier.
    private static void Infrared(Mat frame, double time)
    {
        if (time < Onset)
        {
            return;
        }

        var tones = Enumerable.Range(0, 256)
            .Select(level => (byte)((0.75 * level) + (75 * Math.Exp(-Math.Pow((level - 55) / 35.0, 2)))));
        Cv2.LUT(frame, tones.ToArray(), frame);
        Light(frame, (x, y) => 1.1 - (1.1 * (Math.Pow(x - 0.5, 2) + Math.Pow(y - 0.5, 2))));
        Cv2.GaussianBlur(frame, frame, default, 0.6);
        AddNoise(frame, time, 4);
    }

    private static void Shake(Mat frame, double time)
    {
        var dice = Dice(time);
        var (across, down) = ((6 * dice.NextUniform()) - 3, (6 * dice.NextUniform()) - 3);
        Displace(frame, (_, _) => (across, down));
    }

    // The top quarter of the picture sways by up to 2.5 pixels, in waves, about once a second.
    private static void Leaves(Mat frame, double time)
    {
        var bottom = 0.25 * frame.Height;
        Displace(frame, (x, y) => y < bottom && 2.5 * Math.Min((bottom - y) / 8, 1) is var reach
            ? (reach * Math.Sin((5.5 * time) + (x / 9.0) + (y / 5.0)), reach / 2 * Math.Sin((7 * time) + (x / 6.0)))
            : (0, 0));
    }

    private static void Rain(Mat frame, double time)
    {
        var dice = Dice(time);
        using var streaked = frame.Clone();
        var drops = frame.Width * frame.Height / 600;
        for (var drop = 0; drop < drops; drop++)
        {
            var top = new Point(dice.NextUniform() * frame.Width, (dice.NextUniform() * (frame.Height + 10)) - 10);
            var length = 8 + (int)(14 * dice.NextUniform());
            Cv2.Line(streaked, top, top + new Point(length / 5, length), Scalar.All(235), 1, LineTypes.AntiAlias);
        }

        Cv2.AddWeighted(frame, 0.6, streaked, 0.4, 0, frame);
    }

    private static void Clock(Mat frame, double time)
    {
        var text = FormattableString.Invariant($"2026-03-14 09:41:{time % 60:00.0}");
        var corner = new Point(6, frame.Height - 8);
        Cv2.PutText(frame, text, corner, HersheyFonts.HersheySimplex, 0.45, Scalar.Black, 3, LineTypes.AntiAlias);
        Cv2.PutText(frame, text, corner, HersheyFonts.HersheySimplex, 0.45, Scalar.White, 1, LineTypes.AntiAlias);
    }

    private static void AddNoise(Mat frame, double time, double deviation)
    {
        var noise = new double[frame.Width * frame.Height];
        Dice(time).FillNormal(noise);
        var channels = frame.Channels();
        using var flat = frame.Reshape(1);
        var pixels = flat.AsSpan<byte>();
        for (var i = 0; i < pixels.Length; i++)
        {
            pixels[i] = (byte)Math.Clamp(pixels[i] + (deviation * noise[i / channels]) + 0.5, 0, 255);
        }
    }

    // The gain is given for positions from 0 to 1.
    private static void Light(Mat frame, Func<double, double, double> gain)
    {
        const int Points = 33;
        var gains = Enumerable.Range(0, Points * Points).Select(i => (float)gain(i % Points / 32.0, i / Points / 32.0));
        using var coarse = Mat.FromPixelData(Points, Points, MatType.CV_32FC1, gains.ToArray());
        using var fine = coarse.Resize(frame.Size());
        using var light = new Mat();
        Cv2.Merge([.. Enumerable.Repeat(fine, frame.Channels())], light);
        Cv2.Multiply(frame, light, frame, dtype: (int)frame.Type());
    }

    private static void Displace(Mat frame, Func<int, int, (double X, double Y)> shift)
    {
        var (width, height) = (frame.Width, frame.Height);
        var sources = new Vec2f[width * height];
        for (var i = 0; i < sources.Length; i++)
        {
            var (across, down) = shift(i % width, i / width);
            sources[i] = new Vec2f((float)((i % width) + across), (float)((i / width) + down));
        }

        using var map = Mat.FromPixelData(height, width, MatType.CV_32FC2, sources);
        using var none = new Mat();
        using var original = frame.Clone();
        Cv2.Remap(original, frame, map, none, InterpolationFlags.Cubic, BorderTypes.Reflect);
    }
}
