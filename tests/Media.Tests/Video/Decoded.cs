using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Media.Tests.Video;

/// <summary>All of a short clip, as small grey frames.</summary>
internal sealed record Decoded(VideoInfo Info, List<double> Times, List<byte[]> Frames, IReadOnlyList<string> Warnings)
{
    public static readonly Size Size = new(32, 24);

    public static Decoded Read(string path, double? frameRate = null) =>
        Read(path, new ReadingOptions { FrameRate = frameRate });

    public static Decoded Read(string path, ReadingOptions options)
    {
        var footage = Footage.Open(path, options);
        using var reader = footage.Read(Size, PixelLayout.Grey);
        var times = new List<double>();
        var frames = new List<byte[]>();
        var pixels = new byte[Size.Width * Size.Height];
        while (reader.TryRead(pixels, out var time))
        {
            times.Add(time);
            frames.Add([.. pixels]);
        }

        return new Decoded(footage.Info, times, frames, reader.Warnings);
    }
}
