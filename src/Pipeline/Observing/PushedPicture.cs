using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>Checks and converts a picture that a program gives to a session.</summary>
internal static class PushedPicture
{
    /// <summary>A copy: grey, or blue, green and red.</summary>
    public static Mat ToMat(ReadOnlySpan<byte> pixels, int width, int height, PixelFormat format)
    {
        (int Channels, ColorConversionCodes? ToBgr) layout = format switch
        {
            PixelFormat.Grey => (1, null),
            PixelFormat.Bgr => (3, null),
            PixelFormat.Rgb => (3, ColorConversionCodes.RGB2BGR),
            PixelFormat.Bgra => (4, ColorConversionCodes.BGRA2BGR),
            PixelFormat.Rgba => (4, ColorConversionCodes.RGBA2BGR),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        ArgumentOutOfRangeException.ThrowIfLessThan(width, VideoInfo.MinSide);
        ArgumentOutOfRangeException.ThrowIfLessThan(height, VideoInfo.MinSide);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width, VideoInfo.MaxSide);

        // Padding as long as the row itself means that the format is wrong.
        var (row, stride) = (width * layout.Channels, pixels.Length / height);
        if (pixels.Length % height != 0 || stride < row || stride >= 2 * row)
        {
            throw new ArgumentException(
                $"{pixels.Length} bytes are not {height} rows of {width} pixels in {format}.", nameof(pixels));
        }

        using var bytes = new Mat(height, row, MatType.CV_8UC1);
        var target = bytes.AsSpan<byte>();
        for (var y = 0; y < height; y++)
        {
            pixels.Slice(y * stride, row).CopyTo(target[(y * row)..]);
        }

        var picture = bytes.Reshape(layout.Channels);
        if (layout.ToBgr is { } code)
        {
            Cv2.CvtColor(picture, picture, code);
        }

        return picture;
    }
}
