using OpenCvSharp;
using static ChangeDetection.Scenarios.Disturbances.Brush;

namespace ChangeDetection.Scenarios.Disturbances;

/// <summary>What falls all over the view.</summary>
internal static class Weather
{
    public static readonly Disturbance[] Forms =
    [
        new("Fine snow", (frame, time) => Snow(frame, time, flakes: 250, largest: 0.008, speed: 0.35, wind: 0.05)),
        new("Large flakes in the wind", (frame, time) => Snow(frame, time, 70, largest: 0.02, speed: 0.5, wind: 0.3)),
        new("A downpour", Downpour),
    ];

    // The nearer a flake is, the larger and faster it looks.
    private static void Snow(Mat frame, double time, int flakes, double largest, double speed, double wind)
    {
        using var brush = new Brush(frame);
        for (var flake = 0; flake < flakes; flake++)
        {
            var near = 0.35 + (0.65 * Math.Pow(Chance(flake, 0), 2));
            var x = Chance(flake, 1) + (near * ((wind * time) + (0.02 * Math.Sin((2 * time) + flake)))) + 1;
            var y = Chance(flake, 2) + (near * speed * time);
            brush.Ellipse(x % 1, y % 1, near * largest, near * largest, opacity: 0.9);
        }

        brush.Soften(largest / 5).Cover(Scalar.All(245));
    }

    private static void Downpour(Mat frame, double time)
    {
        frame.ConvertTo(frame, -1, 0.75, 35);
        using var brush = new Brush(frame);
        for (var drop = 0; drop < 350; drop++)
        {
            var key = ((int)(time * 100) * 1000) + drop;
            var (x, y, length) = (Chance(key, 0), Chance(key, 1) - 0.05, 0.04 + (0.1 * Chance(key, 2)));
            brush.Line(x, y, x + (length / 6), y + length, drop % 8 == 0 ? 0.008 : 0.004, 0.3 + (0.3 * Chance(key, 3)));
        }

        brush.Cover(Scalar.All(235));
    }
}
