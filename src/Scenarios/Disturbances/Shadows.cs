using OpenCvSharp;
using static ChangeDetection.Scenarios.Disturbances.Brush;

namespace ChangeDetection.Scenarios.Disturbances;

/// <summary>Hard shadows that come with the sun. They are bluer than the light around them.</summary>
internal static class Shadows
{
    public static readonly Disturbance[] Forms =
    [
        new("A building's shadow", (frame, time) => Cast(frame, time, brush =>
            brush.Polygon((0, 0.45), (0.35, 0.5), (0.45, 0.75), (0.25, 1), (0, 1)))),
        new("A tree's shadow, swaying", (frame, time) => Cast(frame, time, brush => Crown(brush, time))),
        new("A barrier's shadow, swinging", (frame, time) => Cast(frame, time, brush =>
            brush.Line(1, 0.9, 0.35, 0.65 + (0.2 * Math.Sin(0.7 * time)), 0.12))),
    ];

    // The sun comes out between the first second and the second.
    private static void Cast(Mat frame, double time, Action<Brush> draw)
    {
        var sun = Math.Clamp(time - 1, 0, 1);
        frame.ConvertTo(frame, -1, 1 + (0.1 * sun));
        using var brush = new Brush(frame);
        draw(brush);
        brush.Soften(0.004).Light(1 - (0.45 * sun), warmth: -0.08 * sun);
    }

    private static void Crown(Brush brush, double time)
    {
        for (var bough = 0; bough < 14; bough++)
        {
            var sway = 0.012 * Math.Sin((2.5 * time) + bough);
            brush.Ellipse(0.45 + (0.3 * Chance(bough, 0)) + sway, 0.55 + (0.3 * Chance(bough, 1)), 0.09, 0.05);
        }
    }
}
