using ChangeDetection.Media.Video;
using ChangeDetection.Vision;
using OpenCvSharp;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Training;

/// <summary>Marks the parts of a view that the user wants left out.</summary>
internal static class WatchedArea
{
    /// <summary>At the working size, 255 where activity counts and 0 elsewhere; null if it counts everywhere.</summary>
    public static byte[]? Of(TrainingOptions options, Size source, Size size)
    {
        if (options.Ignore.Count == 0 && options.MaskPath is null)
        {
            return null;
        }

        using var watched = new Plane<byte>(size);
        Array.Fill(watched.Pixels, (byte)255);
        if (options.MaskPath is { } path)
        {
            ApplyMask(path, watched);
        }

        foreach (var region in options.Ignore)
        {
            LeaveOut(region, new Box(0, 0, source.Width, source.Height), watched);
        }

        return watched.Pixels.Contains((byte)255)
            ? watched.Pixels
            : throw new InvalidDataException(
                "The mask and the ignored regions leave nothing to watch (black is left out).");
    }

    private static void ApplyMask(string path, Plane<byte> watched)
    {
        using var mask = FrameFolder.Decode(path, ImreadModes.Grayscale) ?? throw new InvalidDataException(
            File.Exists(path) ? $"{path}: the mask is not a picture that can be read." : $"{path}: no such file.");

        // Editors store transparency over black. It counts as white, unless what is painted on it is white too.
        using var layers = FrameFolder.Decode(path, ImreadModes.Unchanged);
        if (layers?.Channels() == 4 && layers.Size() == mask.Size())
        {
            using var alpha = layers.ExtractChannel(3);
            using Mat clear = alpha.LessThan(1), painted = alpha.GreaterThan(0);
            mask.SetTo(mask.Mean(painted).Val0 < 250 ? Scalar.White : Scalar.Black, clear);
        }

        Cv2.Resize(mask, watched.Mat, watched.Size, interpolation: InterpolationFlags.Area);
        Cv2.Threshold(watched.Mat, watched.Mat, 127, 255, ThresholdTypes.Binary);
    }

    private static void LeaveOut(Box region, Box whole, Plane<byte> watched)
    {
        if (region.Overlap(whole) == 0)
        {
            throw new InvalidDataException(Invariant(
                $"The region to ignore at {region.X},{region.Y} is outside the {whole.Width}x{whole.Height} frame."));
        }

        var box = region.Scaled(watched.Width / whole.Width, watched.Height / whole.Height);
        var last = new Point(
            Math.Min(Math.Ceiling(box.Right), watched.Width) - 1,
            Math.Min(Math.Ceiling(box.Bottom), watched.Height) - 1);
        Cv2.Rectangle(watched.Mat, new Point(Math.Max(box.X, 0), Math.Max(box.Y, 0)), last, Scalar.Black, -1);
    }
}
