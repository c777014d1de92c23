using OpenCvSharp;
using static ChangeDetection.Scenarios.Disturbances.Brush;

namespace ChangeDetection.Scenarios.Disturbances;

/// <summary>A camera on a pole.</summary>
internal static class Shaking
{
    public static readonly Disturbance[] Forms =
    [
        new("Jitter of 3% of the height", (frame, time) => Move(
            frame, 0.06 * (Chance((int)(time * 100), 0) - 0.5), 0.06 * (Chance((int)(time * 100), 1) - 0.5), 0)),
        new("Swaying, with a roll of 1 degree", (frame, time) =>
            Move(frame, 0.03 * Math.Sin(4 * time), 0.012 * Math.Sin(6.3 * time), Math.Sin(4 * time))),
        new("Knocks that blur the picture", Knocks),
    ];

    private static void Knocks(Mat frame, double time)
    {
        var since = (time + 2) % 3;
        var reach = 0.04 * Math.Exp(-2.5 * since);
        Move(frame, 0, reach * Math.Cos(22 * since), 0);
        Cv2.Blur(frame, frame, new Size(1, 1 + (2 * (int)(reach * frame.Height / 2))));
    }

    private static void Move(Mat frame, double across, double down, double degrees)
    {
        using var map = Cv2.GetRotationMatrix2D(new Point2f(frame.Width / 2f, frame.Height / 2f), degrees, 1);
        map.At<double>(0, 2) += across * frame.Height;
        map.At<double>(1, 2) += down * frame.Height;
        using var original = frame.Clone();
        Cv2.WarpAffine(original, frame, map, frame.Size(), InterpolationFlags.Linear, BorderTypes.Reflect);
    }
}
