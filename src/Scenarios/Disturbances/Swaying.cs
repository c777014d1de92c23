using OpenCvSharp;
using static ChangeDetection.Scenarios.Disturbances.Brush;

namespace ChangeDetection.Scenarios.Disturbances;

/// <summary>Parts of the view that move about in one place, more than they did in training.</summary>
internal static class Swaying
{
    public static readonly Disturbance[] Forms =
    [
        new("A gust in the trees", (frame, time) => Displace(frame, (x, y) =>
            0.018 * Math.Clamp((0.35 - y) * 10, 0, 1) * Math.Min(1, time / 2) is var reach
                ? (reach * Math.Sin((4 * time) + (14 * x)), reach / 2 * Math.Sin((6 * time) + (23 * x) + (9 * y)))
                : default)),
        new("Ripples", (frame, time) => Displace(frame, (x, y) =>
            0.012 * Math.Clamp((y - 0.7) * 20, 0, 1) is var reach
                ? (reach * Math.Sin((5 * time) + (70 * y)), reach * Math.Sin((3 * time) + (50 * y) + (20 * x)))
                : default)),
        new("Sun glittering on water", Glitter),
        new("A twig swinging into the view", Twig),
    ];

    private static void Glitter(Mat frame, double time)
    {
        using var brush = new Brush(frame);
        for (var glint = 0; glint < 60; glint++)
        {
            var key = ((int)((5 * time) + Chance(glint, 0)) * 100) + glint;
            brush.Ellipse(0.3 + (0.6 * Chance(key, 1)), 0.75 + (0.25 * Chance(key, 2)), 0.018 * Chance(key, 3), 0.005);
        }

        brush.Cover(Scalar.All(250));
    }

    // It hangs close to the camera, and so is somewhat out of focus.
    private static void Twig(Mat frame, double time)
    {
        using var brush = new Brush(frame);
        var angle = 0.9 + (0.15 * Math.Sin(2.2 * time)) + (0.05 * Math.Sin(5.3 * time));
        for (var leaf = 0; leaf < 12; leaf++)
        {
            var (along, aside) = (0.03 * leaf, 0.05 * (Chance(leaf, 0) - 0.5));
            brush.Ellipse((along * Math.Cos(angle)) + aside, along * Math.Sin(angle), 0.035, 0.018, degrees: 70 * leaf);
        }

        brush.Soften(0.008).Cover(new Scalar(25, 60, 30));
    }
}
