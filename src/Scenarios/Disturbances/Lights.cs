using OpenCvSharp;

namespace ChangeDetection.Scenarios.Disturbances;

/// <summary>Light that falls on part of the view, or into the lens.</summary>
internal static class Lights
{
    public static readonly Disturbance[] Forms =
    [
        new("Headlights sweeping", Headlights),
        new("A torch's spot", Torch),
        new("A lamp switched on and off", Lamp),
        new("Glare in the lens", Glare),
        new("A reflection sliding over the ground", Reflection),
    ];

    private static void Headlights(Mat frame, double time)
    {
        using var brush = new Brush(frame);
        var x = (0.35 * time % 1.6) - 0.3;
        brush.Ellipse(x, 0.7 - (0.1 * x), 0.3, 0.12, degrees: -10).Soften(0.05).Light(1.7, warmth: 0.1);
    }

    private static void Torch(Mat frame, double time)
    {
        using var brush = new Brush(frame);
        var (x, y) = (0.5 + (0.3 * Math.Sin(0.9 * time)), 0.62 + (0.12 * Math.Sin(2.1 * time)));
        brush.Ellipse(x, y, 0.13, 0.09).Soften(0.015).Light(1 + (0.5 * Math.Clamp(time - 1, 0, 1)));
    }

    private static void Lamp(Mat frame, double time)
    {
        using var brush = new Brush(frame);
        brush.Polygon((0.55, 0), (1, 0), (1, 1), (0.3, 1)).Soften(0.02);
        if (time % 6 > 2)
        {
            brush.Light(1.45, warmth: 0.15);
        }
    }

    private static void Glare(Mat frame, double time)
    {
        using var brush = new Brush(frame);
        var strength = 0.7 * Math.Pow(Math.Sin(0.6 * time), 2);
        brush.Ellipse(0.7 - (0.02 * time), 0.35, 0.22, 0.22, strength).Soften(0.07).Cover(new Scalar(235, 250, 255));
    }

    private static void Reflection(Mat frame, double time)
    {
        using var brush = new Brush(frame);
        var x = 1.1 - (0.2 * time % 1.5);
        brush.Polygon((x, 0.5), (x + 0.16, 0.5), (x + 0.22, 0.72), (x + 0.04, 0.72)).Soften(0.006).Light(1.4);
    }
}
