using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>
/// Tells whether one file takes up where another ends: no more changes across the cut than between the frames on
/// either side of it. A small object changes about as many pixels by a step as by a leap, so blurred pictures are
/// compared too, in which the change grows with the distance.
/// </summary>
internal static class PictureJoin
{
    // Enough to see a step in footage that shows each picture two or three times.
    private const int Frames = 5;

    // In grey levels: above what a key frame's new noise does to a picture this small.
    private const int LeastChange = 16;

    // The step across may be this many times the usual one, plus a few pixels.
    private const double Slack = 1.5;
    private const int Stray = 6;

    // The blur's width in pixels; the grey levels of its noise; and the sum of change beyond that which is no object.
    private const double Blur = 4;
    private const float BlurredNoise = 2;
    private const double BlurredStray = 150;

    private static readonly Size Size = new(160, 120);

    public static byte[][] Head(Footage footage)
    {
        using var reader = footage.Read(Size, PixelLayout.Grey);
        return [.. All(reader).Take(Frames)];
    }

    /// <param name="footage">The earlier file.</param>
    /// <param name="length">Its length in seconds.</param>
    public static byte[][] Tail(Footage footage, double length)
    {
        var from = length - 1 - (Frames / footage.Info.FrameRate);
        try
        {
            if (from > 0 && footage.CanJump)
            {
                using var end = footage.ReadFrom(from, Size, PixelLayout.Grey);
                return [.. All(end).TakeLast(Frames)];
            }
        }
        catch (InvalidDataException)
        {
            // It is shorter than its header says.
        }

        using var whole = footage.Read(Size, PixelLayout.Grey);
        return [.. All(whole).TakeLast(Frames)];
    }

    public static bool Continues(byte[][] tail, byte[][] head) =>
        tail.Length > 0
        && head.Length > 0
        && Changed(tail[^1], head[0]) <= (Slack * Math.Min(LargestStep(tail), LargestStep(head))) + Stray
        && Moved(tail[^1], head[0]) <= (2 * Math.Max(LargestMove(tail), LargestMove(head))) + BlurredStray;

    private static IEnumerable<byte[]> All(IFrameReader reader)
    {
        for (var frame = New(); reader.TryRead(frame, out _); frame = New())
        {
            yield return frame;
        }

        static byte[] New() => new byte[Size.Width * Size.Height];
    }

    private static int LargestStep(byte[][] frames) => frames.Zip(frames.Skip(1), Changed).DefaultIfEmpty().Max();

    private static double LargestMove(byte[][] frames) => frames.Zip(frames.Skip(1), Moved).DefaultIfEmpty().Max();

    private static double Moved(byte[] first, byte[] second)
    {
        float[] differences = [.. first.Zip(second, (a, b) => (float)(a - b))];
        using var picture = Mat.FromPixelData(Size.Height, Size.Width, MatType.CV_32FC1, differences);
        Cv2.GaussianBlur(picture, picture, default, Blur);
        var exposure = differences.Average();
        return differences.Sum(difference => Math.Max(0, Math.Abs(difference - exposure) - BlurredNoise));
    }

    private static int Changed(byte[] first, byte[] second)
    {
        var count = 0;
        for (var i = 0; i < first.Length; i++)
        {
            count += Math.Abs(first[i] - second[i]) > LeastChange ? 1 : 0;
        }

        return count;
    }
}
