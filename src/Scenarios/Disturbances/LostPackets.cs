using OpenCvSharp;
using static ChangeDetection.Scenarios.Disturbances.Brush;

namespace ChangeDetection.Scenarios.Disturbances;

/// <summary>What a decoder shows from a lost packet until the next key frame, here for 2 s in every 4.</summary>
internal static class LostPackets
{
    public static readonly Disturbance[] Forms =
    [
        new("A smear to the bottom", (frame, time) => WhileLost(time, loss => Smear(frame, loss))),
        new("Grey and green blocks", (frame, time) => WhileLost(time, loss => Blocks(frame, loss))),
        new("A slice out of place", (frame, time) => WhileLost(time, loss => Slice(frame, loss))),
    ];

    private static void WhileLost(double time, Action<int> damage)
    {
        if (time % 4 is > 1.5 and < 3.5)
        {
            damage((int)(time / 4));
        }
    }

    private static void Smear(Mat frame, int loss)
    {
        var top = (int)(frame.Height * (0.55 + (0.3 * Chance(loss, 0))));
        using Mat last = frame.Row(top - 1), rest = frame.RowRange(top, frame.Height);
        Cv2.Repeat(last, rest.Height, 1, rest);
    }

    private static void Blocks(Mat frame, int loss)
    {
        var side = frame.Height / 15;
        for (var run = 0; run < 6; run++)
        {
            var key = (10 * loss) + run;
            var (column, row) = ((int)(Chance(key, 0) * frame.Width / side), (int)(15 * Chance(key, 1)));
            var blocks = new Rect(column * side, row * side, side * (1 + (int)(5 * Chance(key, 2))), side);
            Cv2.Rectangle(frame, blocks, run % 2 == 0 ? Scalar.All(128) : new Scalar(0, 135, 0), -1);
        }
    }

    private static void Slice(Mat frame, int loss)
    {
        var (height, top) = (frame.Height / 7, (int)(frame.Height * (0.4 + (0.4 * Chance(loss, 0)))));
        using Mat from = frame.RowRange(top - (2 * height), top - height), to = frame.RowRange(top, top + height);
        from.CopyTo(to);
    }
}
