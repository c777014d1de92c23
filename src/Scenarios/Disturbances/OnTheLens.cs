using OpenCvSharp;
using static ChangeDetection.Scenarios.Disturbances.Brush;

namespace ChangeDetection.Scenarios.Disturbances;

/// <summary>What is on the lens or just before it, and so out of focus.</summary>
internal static class OnTheLens
{
    public static readonly Disturbance[] Forms =
    [
        new("A moth", Moth),
        new("A beetle crawling on the glass", Beetle),
        new("A web in the wind", Web),
        new("Drops, one running", Drops),
    ];

    private static void Moth(Mat frame, double time)
    {
        using var brush = new Brush(frame);
        var x = (0.3 * time % 1.4) - 0.2 + (0.05 * Math.Sin(8 * time));
        var (y, wings) = (0.5 + (0.2 * Math.Sin(5 * time)), 0.05 + (0.02 * Math.Sin(40 * time)));
        brush.Ellipse(x, y, wings, 0.035, degrees: 50 * time).Soften(0.018).Cover(Scalar.All(250));
    }

    private static void Beetle(Mat frame, double time)
    {
        using var brush = new Brush(frame);
        var (x, y) = (-0.1 + (0.08 * time), 0.7 - (0.03 * time));
        brush.Ellipse(x, y, 0.11, 0.07, 0.9, degrees: -20).Soften(0.03).Cover(Scalar.All(20));
    }

    private static void Web(Mat frame, double time)
    {
        using var brush = new Brush(frame);
        for (var strand = 0; strand < 4; strand++)
        {
            var (x, sway) = (0.1 + (0.2 * strand), 0.04 * Math.Sin((3 * time) + strand));
            brush.Line(x, 0, x + 0.25 + sway, 1, 0.025, 0.3 + (0.2 * Math.Sin(2 * time)));
        }

        brush.Soften(0.01).Cover(Scalar.All(240));
    }

    // A drop shows a blurred picture of somewhere else.
    private static void Drops(Mat frame, double time)
    {
        using var brush = new Brush(frame);
        for (var drop = 0; drop < Math.Min(time - 1, 6); drop++)
        {
            var (radius, run) = (0.04 + (0.04 * Chance(drop, 2)), drop == 0 ? 0.1 * (time - 1) : 0);
            var y = drop == 0 ? 0.2 : 0.3 + (0.6 * Chance(drop, 1));
            brush.Ellipse(0.1 + (0.8 * Chance(drop, 0)), y + run, radius, 1.2 * radius, 0.75);
        }

        using var refracted = frame.Flip(FlipMode.X);
        Cv2.Blur(refracted, refracted, new Size(frame.Height / 8, frame.Height / 8));
        brush.Soften(0.016).Show(refracted);
    }
}
